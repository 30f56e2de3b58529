@tool
extends VBoxContainer
## A generator's buttons in the inspector, with a summary of its level or its last error.

const Controls := preload("../shared/inspector_controls.gd")
const ErrorButtons := preload("../shared/error_buttons.gd")
const LevelGizmo := preload("level_gizmo.gd")
const LevelPreview := preload("level_preview.gd")
const NewRoom := preload("../room/new_room.gd")
const PacingPlot := preload("../encounter/pacing_plot.gd")
const Pins := preload("pins.gd")
const Stages := preload("../shared/stages.gd")

var _generator: Node
var _preview: LevelPreview
var _gizmo: LevelGizmo
var _need_level: Array[Button] = []
var _status := Controls.wrapping_label()
var _error_buttons := VBoxContainer.new()
var _rooms: OptionButton
var _reroll: Button
var _pin: Button
var _keep: Button
var _plot: PacingPlot


func _init(generator: Node, preview: LevelPreview, gizmo: LevelGizmo, new_room: NewRoom) -> void:
	_generator = generator
	_preview = preview
	_gizmo = gizmo
	var tip := "Show the level that this seed gives. The scene file keeps only the seed."
	var generate := Controls.button("Generate", &"Play", tip, preview.generate.bind(generator))
	tip = "Choose another seed at random, and show its level."
	var icon := &"RandomNumberGenerator"
	var new_seed := Controls.button("New Seed", icon, tip, preview.new_seed.bind(generator))
	tip = "Remove the preview, and forget its rerolls."
	var clear := Controls.button("Clear", &"Clear", tip, preview.clear.bind(generator))
	tip = "Turn the preview into plain nodes that you can edit, and that need no addon."
	var bake := Controls.button("Bake", &"Bake", tip, preview.bake.bind(generator))
	_need_level = [clear, bake]
	add_child(Controls.row([generate, new_seed]))
	add_child(Controls.row([clear, bake]))
	if generator is UndercroftGenerator:
		_add_room_tools(new_room)
	add_child(_status)
	add_child(_error_buttons)
	preview.changed.connect(_refresh)
	_refresh()


func _add_room_tools(new_room: NewRoom) -> void:
	_rooms = Controls.option_button("Select a room here, or click its floor in the 3D view.")
	_rooms.item_selected.connect(func(index: int) -> void: _gizmo.select(_generator, index - 1))
	var tip := "Give the selected room another encounter. The room needs a profile."
	_reroll = Controls.button("Reroll Room", &"Reload", tip, _on_reroll)
	tip = "Keep the selected room where it is. New Seed then changes only the rest."
	_pin = Controls.button("Pin Room", &"Pin", tip, _on_pin)
	tip = "Save the selected room, which a style made, as a scene that you can edit."
	_keep = Controls.button("Keep This Room", &"Save", tip, _on_keep.bind(new_room))
	add_child(_rooms)
	add_child(Controls.row([_reroll, _pin]))
	add_child(_keep)
	EditorInterface.get_editor_undo_redo().version_changed.connect(_refresh, CONNECT_DEFERRED)
	_gizmo.room_selected.connect(_refresh)

	var overlay := CheckBox.new()
	overlay.text = "Show Floor and Route"
	overlay.tooltip_text = "Show the floor in blue, and a route to the goal in orange."
	overlay.button_pressed = _gizmo.shows_overlay
	overlay.toggled.connect(_gizmo.set_overlay.bind(_generator))
	add_child(overlay)

	_plot = PacingPlot.new()
	_plot.room_pressed.connect(func(room: int) -> void: _gizmo.select(_generator, room))
	add_child(_plot)


func _on_reroll() -> void:
	if not _preview.reroll(_generator, _gizmo.selected(_generator)) and not _generator.last_error:
		var text := "No other encounter was found for this room. Raise its profile's variety."
		Controls.show_text(_status, text)


func _on_pin() -> void:
	Pins.toggle(_generator, _generator.level.get_room(_gizmo.selected(_generator)))
	_refresh()


func _on_keep(new_room: NewRoom) -> void:
	var room: GeneratedRoom = _generator.level.get_room(_gizmo.selected(_generator))
	new_room.ask_to_keep(room, Stages.find(_generator, "SpaceBuilder") as SpaceBuilder)


func _refresh() -> void:
	if not is_instance_valid(_generator):
		return
	var level: Object = _generator.level
	for button: Button in _need_level:
		button.disabled = level == null
	if _rooms:
		_list_rooms(level)
		_plot.show_level(_generator, _gizmo.selected(_generator))
	Controls.free_children(_error_buttons)
	var errors: PackedStringArray = _generator.last_error.split("\n", false)
	for button: Control in ErrorButtons.make(errors, _generator):
		_error_buttons.add_child(button)
	if _generator.last_error:
		var progress: String = _preview.failure_of(_generator).get("message", "")
		var text: String = _generator.last_error
		if progress:
			text += "\n\nThe 3D view shows the best try. Red marks where it stopped. " + progress
		Controls.show_text(_status, text, true)
	elif level is GeneratedLevel:
		var counts: Array = [level.seed, level.get_rooms().size(), level.get_spawns().size()]
		Controls.show_text(_status, "Seed %d: %d rooms, %d spawns" % counts)
	else:
		Controls.show_text(_status, "")


func _list_rooms(level: GeneratedLevel) -> void:
	_rooms.clear()
	_rooms.add_item("No room")
	if level:
		for room: GeneratedRoom in level.get_rooms():
			_rooms.add_item("%d: %s" % [room.id, room.scene.get_file().get_basename()])
	var selected := _gizmo.selected(_generator)
	_rooms.select(selected + 1)
	_rooms.disabled = level == null
	_reroll.disabled = selected < 0
	var room := level.get_room(selected) if selected >= 0 else null
	_keep.visible = room != null and not room.plan.is_empty()
	_pin.disabled = room == null or not Pins.can_pin(_generator, room)
	_pin.text = "Unpin Room" if room and Pins.find(_generator, room) else "Pin Room"
