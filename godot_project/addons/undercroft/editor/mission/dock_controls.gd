@tool
extends RefCounted
## Makes the controls that the Mission panel's tabs are built from, and reads their text fields.


static func editor_color(color_name: StringName) -> Color:
	return EditorInterface.get_editor_theme().get_color(color_name, &"Editor")


static func icon(icon_name: StringName) -> Texture2D:
	return EditorInterface.get_editor_theme().get_icon(icon_name, &"EditorIcons")


static func scaled(size: Vector2) -> Vector2:
	return size * EditorInterface.get_editor_scale()


## Adds `control` to `parent`, where it takes all the space that is left.
static func add_expanded(parent: Node, control: Control) -> Control:
	control.size_flags_horizontal = Control.SIZE_EXPAND_FILL
	control.size_flags_vertical = Control.SIZE_EXPAND_FILL
	parent.add_child(control)
	return control


static func row(parent: Node) -> HBoxContainer:
	var box := HBoxContainer.new()
	parent.add_child(box)
	return box


static func label(parent: Node, text := "") -> Label:
	var control := Label.new()
	control.text = text
	parent.add_child(control)
	return control


## A label whose text is cut short, so that it never makes the panel wider.
static func short_label(parent: Node) -> Label:
	var control := label(parent)
	control.size_flags_horizontal = Control.SIZE_EXPAND_FILL
	control.text_overrun_behavior = TextServer.OVERRUN_TRIM_ELLIPSIS
	return control


## Text that can be selected and scrolled. It is never read as BBCode.
static func text_area(parent: Node) -> RichTextLabel:
	var control := RichTextLabel.new()
	control.selection_enabled = true
	parent.add_child(control)
	return control


## Lists errors in a text area, which is hidden while there are none.
static func show_errors(control: RichTextLabel, errors: PackedStringArray) -> void:
	control.text = "\n".join(errors)
	control.visible = not errors.is_empty()
	control.custom_minimum_size = scaled(Vector2(0, 52))
	control.add_theme_color_override(&"default_color", editor_color(&"error_color"))


static func button(parent: Node, title: String, icon_name: StringName, action: Callable) -> Button:
	var control := Button.new()
	control.name = title.validate_node_name()
	control.tooltip_text = title
	if icon_name:
		control.icon = icon(icon_name)
		control.flat = true
	else:
		control.text = title
	control.pressed.connect(action)
	parent.add_child(control)
	return control


## A text field that calls `action` with its text when the designer has changed it and moves on.
static func text_field(parent: Node, title: String, tip: String, action: Callable) -> LineEdit:
	label(parent, title)
	var control := LineEdit.new()
	control.name = title
	control.tooltip_text = tip
	control.text_changed.connect(func(_text: String) -> void: control.set_meta(&"typed", true))
	var finish := func() -> void:
		if control.has_meta(&"typed"):
			control.remove_meta(&"typed")
			action.call(control.text)
	control.text_submitted.connect(finish.unbind(1))
	control.focus_exited.connect(finish)
	parent.add_child(control)
	return control


## Shows a JSON value in a text field. The items of a list are separated by commas.
static func show_value(control: LineEdit, value: Variant) -> void:
	var parts := PackedStringArray()
	for part: Variant in value if value is Array else [value]:
		if part != null:
			parts.append(str(part).trim_suffix(".0") if part is float else str(part))
	if control.text != ", ".join(parts):
		control.text = ", ".join(parts)


## Returns `text` without the spaces at its ends, or `null` if nothing is left.
static func to_text(text: String) -> Variant:
	if text.strip_edges().is_empty():
		return null
	return text.strip_edges()


## Like [method to_text], but returns a number if the text is one. Other text is kept, so that the
## grammar's checks report it.
static func to_number(text: String) -> Variant:
	if text.strip_edges().is_valid_float():
		return text.strip_edges().to_float()
	return to_text(text)


## Splits `text` at its commas, and calls `convert` on each part. Returns `null` if it has no parts.
static func to_list(text: String, convert: Callable) -> Variant:
	var parts := Array(text.split(",")).map(convert)
	parts = parts.filter(func(part: Variant) -> bool: return part != null)
	if parts.is_empty():
		return null
	return parts
