@tool
extends RefCounted
## The Mission panel's colours, and the controls that all its tabs are built from.

## Dark enough to carry white text in any editor theme.
const NODE_COLORS: Dictionary[String, Color] = {
	"start": Color("2e7d4f"),
	"goal": Color("2a6fb5"),
	"gate": Color("b23b3b"),
	"key": Color("96740f"),
	"lock": Color("b85c1c"),
	"door": Color("8a4a78"),
	"room": Color("566070"),
	"non-terminal": Color("7450a8"),
	"deferred": Color("1f7f87"),
}
const EDGE_COLORS: Dictionary[String, Color] = {
	"tight": Color("97a3b6"),
	"loose": Color("d1a83a"),
	"inhibit": Color("e5605c"),
}


## The colour of a symbol with these traits.
static func color_of(traits: Dictionary) -> Color:
	var kind := "room"
	if traits.get("deferred"):
		kind = "deferred"
	elif not traits.get("terminal", true):
		kind = "non-terminal"
	elif traits.get("needs"):
		kind = "lock"
	elif traits.get("door"):
		kind = "door"
	elif traits.get("grants"):
		kind = "key"
	elif traits.get("gate"):
		kind = "gate"
	return NODE_COLORS[kind]


## What marks a door's node: the way that it leads, seen from its parent. Empty for a room.
static func sign_of(traits: Dictionary) -> String:
	if traits.get("door") in ["one_way", "shortcut"]:
		return "←" if traits.get("reversed") else "→"
	return "↔" if traits.get("door") else ""


static func editor_color(color_name: StringName) -> Color:
	return EditorInterface.get_editor_theme().get_color(color_name, &"Editor")


static func icon(icon_name: StringName) -> Texture2D:
	return EditorInterface.get_editor_theme().get_icon(icon_name, &"EditorIcons")


static func scaled(size: Vector2) -> Vector2:
	return size * EditorInterface.get_editor_scale()


## Adds `control` to `parent`, taking all the room that is left.
static func fill(parent: Node, control: Control) -> Control:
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


## A label that is cut short rather than widen the panel.
static func caption(parent: Node) -> Label:
	var control := label(parent)
	control.size_flags_horizontal = Control.SIZE_EXPAND_FILL
	control.text_overrun_behavior = TextServer.OVERRUN_TRIM_ELLIPSIS
	return control


## Text that can be selected and scrolled. It is never read as BBCode.
static func page(parent: Node) -> RichTextLabel:
	var control := RichTextLabel.new()
	control.selection_enabled = true
	parent.add_child(control)
	return control


## Lists faults on a page, which takes no room while there are none.
static func show_faults(control: RichTextLabel, faults: PackedStringArray) -> void:
	control.text = "\n".join(faults)
	control.visible = not faults.is_empty()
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
static func field(parent: Node, title: String, tip: String, action: Callable) -> LineEdit:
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


## Shows a JSON value in a text field, a list with commas.
static func show_value(control: LineEdit, value: Variant) -> void:
	var parts := PackedStringArray()
	for part: Variant in value if value is Array else [value]:
		if part != null:
			parts.append(str(part).trim_suffix(".0") if part is float else str(part))
	if control.text != ", ".join(parts):
		control.text = ", ".join(parts)


## What a text field holds: `null` if it is empty, and else its text.
static func to_text(text: String) -> Variant:
	if text.strip_edges().is_empty():
		return null
	return text.strip_edges()


## As [method to_text], but a number if it is one. Other text is kept for the checks to flag.
static func to_number(text: String) -> Variant:
	if text.strip_edges().is_valid_float():
		return text.strip_edges().to_float()
	return to_text(text)


## The parts between commas, each through `convert`, or `null` if there are none.
static func to_list(text: String, convert: Callable) -> Variant:
	var parts := Array(text.split(",")).map(convert)
	parts = parts.filter(func(part: Variant) -> bool: return part != null)
	if parts.is_empty():
		return null
	return parts
