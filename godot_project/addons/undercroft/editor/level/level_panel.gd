@tool
extends VBoxContainer
## A generator's buttons, and what came of the last one.

const Culprit := preload("../room/culprit.gd")
const LevelGizmo := preload("level_gizmo.gd")
const PacingPlot := preload("pacing_plot.gd")
const Preview := preload("preview.gd")
const Widgets := preload("../widgets.gd")

var _generator: Node
var _preview: Preview
var _gizmo: LevelGizmo
var _need_level: Array[Button] = []
var _status := Widgets.note()
var _culprits := VBoxContainer.new()
var _rooms: OptionButton
var _reroll: Button
var _plot: PacingPlot


func _init(generator: Node, preview: Preview, gizmo: LevelGizmo) -> void:
	_generator = generator
	_preview = preview
	_gizmo = gizmo
	var tip := "Show the level that this seed gives. The scene file keeps only the seed."
	var generate := Widgets.button("Generate", &"Play", tip, preview.generate.bind(generator))
	tip = "Pick another seed and show its level."
	var icon := &"RandomNumberGenerator"
	var new_seed := Widgets.button("New Seed", icon, tip, preview.new_seed.bind(generator))
	tip = "Remove the preview, and forget its rerolls."
	var clear := Widgets.button("Clear", &"Clear", tip, preview.clear.bind(generator))
	tip = "Turn the preview into plain nodes that you can edit, and that need no addon."
	var bake := Widgets.button("Bake", &"Bake", tip, preview.bake.bind(generator))
	_need_level = [clear, bake]
	add_child(Widgets.row([generate, new_seed]))
	add_child(Widgets.row([clear, bake]))
	if generator is UndercroftGenerator:
		_add_room_tools()
	add_child(_status)
	add_child(_culprits)
	preview.changed.connect(_refresh)
	_refresh()


func _add_room_tools() -> void:
	_rooms = Widgets.choice("The selected room. You can also click its floor in the 3D view.")
	_rooms.item_selected.connect(func(index: int) -> void: _gizmo.select(_generator, index - 1))
	var tip := "Give the selected room another encounter. It needs a profile to have one."
	_reroll = Widgets.button("Reroll Room", &"Reload", tip, _on_reroll)
	add_child(Widgets.row([_rooms, _reroll]))
	_gizmo.room_selected.connect(_refresh)

	var overlay := CheckBox.new()
	overlay.text = "Show Floor and Route"
	overlay.tooltip_text = "Walkable cells in blue, and a walk that finishes the level in orange."
	overlay.button_pressed = _gizmo.shows_overlay
	overlay.toggled.connect(_gizmo.set_overlay.bind(_generator))
	add_child(overlay)

	_plot = PacingPlot.new()
	_plot.room_pressed.connect(func(room: int) -> void: _gizmo.select(_generator, room))
	add_child(_plot)


func _on_reroll() -> void:
	if not _preview.reroll(_generator, _gizmo.selected(_generator)) and not _generator.last_error:
		Widgets.say(_status, "This room has no other encounter. Raise its profile's variety.")


func _refresh() -> void:
	if not is_instance_valid(_generator):
		return
	var level: Object = _generator.level
	for button: Button in _need_level:
		button.disabled = level == null
	if _rooms:
		_list_rooms(level)
		_plot.show_level(_generator, _gizmo.selected(_generator))
	Widgets.clear(_culprits)
	var errors: PackedStringArray = _generator.last_error.split("\n", false)
	for button: Control in Culprit.buttons(errors, _generator):
		_culprits.add_child(button)
	if _generator.last_error:
		Widgets.say(_status, _generator.last_error, true)
	elif level is GeneratedLevel:
		var counts: Array = [level.seed, level.get_rooms().size(), level.get_spawns().size()]
		Widgets.say(_status, "Seed %d: %d rooms, %d spawns" % counts)
	else:
		Widgets.say(_status, "")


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
