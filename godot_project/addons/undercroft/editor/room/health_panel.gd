@tool
extends VBoxContainer
## What is wrong with a room, with a way to the node at fault, and a way to find its doorways.

const Culprit := preload("culprit.gd")
const Doorways := preload("doorways.gd")
const Widgets := preload("../widgets.gd")

const NONE_FOUND := (
	"No opening without a marker was found. An opening needs a floor, and a wall on each side. "
	+ "For a doorway that is built shut, add a ConnectionMarker yourself."
)

var _room: RoomVolume
var _status := Widgets.note()
var _culprits := VBoxContainer.new()


func _init(room: RoomVolume) -> void:
	_room = room
	var tip := "Add a ConnectionMarker at each opening that has none."
	add_child(Widgets.button("Find Doorways", &"Search", tip, _find_doorways))
	add_child(_status)
	add_child(_culprits)
	refresh()


func refresh() -> void:
	if not is_instance_valid(_room):
		return
	var found: Dictionary = _room._inspect()
	var messages: PackedStringArray = found.messages
	Widgets.say(_status, "\n".join(messages), not found.has("places"))
	Widgets.clear(_culprits)
	for button: Control in Culprit.buttons(messages, _room):
		_culprits.add_child(button)


func _find_doorways() -> void:
	if Doorways.add(_room) == 0:
		Widgets.say(_status, NONE_FOUND)
