@tool
## Makes the small controls that the inspector's panels share.


## A button with one of the editor's own icons, or with none if `icon` is empty.
##
## `pressed` is called after the button's signal has ended. An action that selects another node or
## opens a scene makes the inspector free its controls at once, and Godot can crash if a button is
## freed during its own signal.
static func button(text: String, icon: StringName, tip: String, pressed: Callable) -> Button:
	var made := Button.new()
	made.text = text
	made.tooltip_text = tip
	made.size_flags_horizontal = Control.SIZE_EXPAND_FILL
	made.theme_type_variation = &"InspectorActionButton"
	if icon:
		made.icon = EditorInterface.get_editor_theme().get_icon(icon, &"EditorIcons")
	made.pressed.connect(pressed, CONNECT_DEFERRED)
	return made


static func row(controls: Array[Control]) -> HBoxContainer:
	var made := HBoxContainer.new()
	for control: Control in controls:
		made.add_child(control)
	return made


## A label that wraps, and that never translates the designer's own names.
static func wrapping_label(text := "") -> Label:
	var made := Label.new()
	made.text = text
	made.autowrap_mode = TextServer.AUTOWRAP_WORD_SMART
	made.auto_translate_mode = Node.AUTO_TRANSLATE_MODE_DISABLED
	made.size_flags_horizontal = Control.SIZE_EXPAND_FILL
	return made


## Shows `text`, or hides the label if `text` is empty. A long text is cut short, so that the
## properties stay in view. The tooltip has all of it.
static func show_text(label: Label, text: String, is_error := false) -> void:
	var color := &"error_color" if is_error else &"font_color"
	var theme := EditorInterface.get_editor_theme()
	label.add_theme_color_override(&"font_color", theme.get_color(color, &"Editor"))
	label.text = text
	label.max_lines_visible = 14
	label.tooltip_text = text
	label.mouse_filter = Control.MOUSE_FILTER_PASS
	label.visible = not text.is_empty()


## A drop-down list that never makes the inspector wider.
static func option_button(tip: String) -> OptionButton:
	var made := OptionButton.new()
	made.tooltip_text = tip
	made.fit_to_longest_item = false
	made.clip_text = true
	made.auto_translate_mode = Node.AUTO_TRANSLATE_MODE_DISABLED
	made.size_flags_horizontal = Control.SIZE_EXPAND_FILL
	return made


static func free_children(container: Node) -> void:
	for child: Node in container.get_children():
		container.remove_child(child)
		child.queue_free()
