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

var _room: RoomVolume
var _status := Controls.wrapping_label()
var _error_buttons := VBoxContainer.new()


func _init(room: RoomVolume) -> void:
	_room = room
	var tip := "Add a ConnectionMarker at each opening that has none."
	add_child(Controls.button("Find Doorways", &"Search", tip, _find_doorways))
	add_child(_status)
	add_child(_error_buttons)
	refresh()


func refresh() -> void:
	if not is_instance_valid(_room):
		return
	var found: Dictionary = _room._inspect()
	var messages: PackedStringArray = found.messages
	Controls.show_text(_status, "\n".join(messages), not found.has("places"))
	Controls.free_children(_error_buttons)
	for button: Control in ErrorButtons.make(messages, _room):
		_error_buttons.add_child(button)


func _find_doorways() -> void:
	if DoorwayFinder.add(_room) == 0:
		Controls.show_text(_status, NONE_FOUND)
