@tool
extends VBoxContainer
## The Find Doorways button of a RoomVolume, and the room's errors and warnings.

const Controls := preload("../shared/inspector_controls.gd")
const DoorwayFinder := preload("doorway_finder.gd")
const ErrorButtons := preload("../shared/error_buttons.gd")

const NONE_FOUND := (
	"No opening without a marker was found. An opening needs a floor, and a wall on each side. "
	+ "For a doorway that is built shut, add a ConnectionMarker yourself."
)
const NO_CEILING := "This room has no ceiling, so a room above it would show its underside."

var _room: RoomVolume
var _status := Controls.wrapping_label()
var _error_buttons := VBoxContainer.new()
var _sky_suggestion := VBoxContainer.new()


func _init(room: RoomVolume) -> void:
	_room = room
	var tip := "Add a ConnectionMarker at each opening that has none."
	add_child(Controls.button("Find Doorways", &"Search", tip, _find_doorways))
	add_child(_status)
	add_child(_error_buttons)
	tip = "Place no room above this one."
	_sky_suggestion.add_child(Controls.wrapping_label(NO_CEILING))
	_sky_suggestion.add_child(Controls.button("Turn On Open Sky", &"", tip, _open_sky))
	add_child(_sky_suggestion)
	refresh()


func refresh() -> void:
	if not is_instance_valid(_room):
		return
	var found: Dictionary = _room._inspect()
	var messages: PackedStringArray = found.messages
	Controls.show_text(_status, "\n".join(messages), not found.has("places"))
	_sky_suggestion.visible = found.get("suggests_open_sky", false)
	Controls.free_children(_error_buttons)
	for button: Control in ErrorButtons.make(messages, _room):
		_error_buttons.add_child(button)


func _find_doorways() -> void:
	if DoorwayFinder.add(_room) == 0:
		Controls.show_text(_status, NONE_FOUND)


func _open_sky() -> void:
	var history := EditorInterface.get_editor_undo_redo()
	history.create_action("Turn On Open Sky", UndoRedo.MERGE_DISABLE, _room)
	history.add_do_property(_room, &"open_sky", true)
	history.add_undo_property(_room, &"open_sky", false)
	history.commit_action()
