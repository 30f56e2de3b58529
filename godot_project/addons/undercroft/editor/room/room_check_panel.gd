@tool
extends VBoxContainer
## What is wrong with a room, with a way to the node at fault, and a way to find its doorways.

const Controls := preload("../shared/inspector_controls.gd")
const DoorwayFinder := preload("doorway_finder.gd")
const ErrorButtons := preload("../shared/error_buttons.gd")

const NONE_FOUND := (
	"No opening without a marker was found. An opening needs a floor, and a wall on each side. "
	+ "For a doorway that is built shut, add a ConnectionMarker yourself."
)

var _room: RoomVolume
var _status := Controls.note()
var _culprits := VBoxContainer.new()


func _init(room: RoomVolume) -> void:
	_room = room
	var tip := "Add a ConnectionMarker at each opening that has none."
	add_child(Controls.button("Find Doorways", &"Search", tip, _find_doorways))
	add_child(_status)
	add_child(_culprits)
	refresh()


func refresh() -> void:
	if not is_instance_valid(_room):
		return
	var found: Dictionary = _room._inspect()
	var messages: PackedStringArray = found.messages
	Controls.say(_status, "\n".join(messages), not found.has("places"))
	Controls.clear(_culprits)
	for button: Control in ErrorButtons.buttons(messages, _room):
		_culprits.add_child(button)


func _find_doorways() -> void:
	if DoorwayFinder.add(_room) == 0:
		Controls.say(_status, NONE_FOUND)
