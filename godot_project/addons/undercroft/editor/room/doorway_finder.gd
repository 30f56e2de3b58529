@tool
extends RefCounted
## Finds the openings in a room's walls, and makes a ConnectionMarker for each.

const NAMES: Dictionary[Vector3i, String] = {
	Vector3i.FORWARD: "North", Vector3i.LEFT: "West", Vector3i.BACK: "South", Vector3i.RIGHT: "East"
}


## Makes a marker for each opening that has none. Their transforms are in the room's space.
static func propose(room: RoomVolume) -> Array[ConnectionMarker]:
	var markers: Array[ConnectionMarker] = []
	for opening: Dictionary in room._find_openings():
		var marker := ConnectionMarker.new()
		marker.transform = opening.transform
		marker.size = opening.size
		marker.name = NAMES[Vector3i(-marker.basis.z.round())]
		markers.append(marker)
	return markers


## Adds those markers to the open room as one undo step, and returns how many there are.
static func add(room: RoomVolume) -> int:
	var markers := propose(room)
	if markers.is_empty():
		return 0
	var history := EditorInterface.get_editor_undo_redo()
	history.create_action("Find Doorways", UndoRedo.MERGE_DISABLE, room)
	for marker: ConnectionMarker in markers:
		history.add_do_method(room, &"add_child", marker, true)
		history.add_do_method(marker, &"set_owner", EditorInterface.get_edited_scene_root())
		history.add_do_reference(marker)
		history.add_undo_method(room, &"remove_child", marker)
	history.commit_action()
	return markers.size()
