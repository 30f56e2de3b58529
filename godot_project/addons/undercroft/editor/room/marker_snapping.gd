@tool
extends RefCounted
## Snaps a marker that the designer moves to the middle of a painted cell, and turns it to face one
## of the four sides.
##
## A snap is not an undo step of its own. Undoing the move returns the marker to where it stood,
## and redoing it snaps it again.

## The transform of each marker of the open room after the last edit, by instance id.
var _last_transforms: Dictionary[int, Transform3D] = {}
## The transform of each marker when its scene was opened. Undo can return it there without a snap.
var _first_transforms: Dictionary[int, Transform3D] = {}


## Whether a node is the designer's, and not part of a generated level.
static func is_authored(node: Node) -> bool:
	var scene := EditorInterface.get_edited_scene_root()
	while node and node != scene:
		node = node.owner
	return node != null


static func room_of(node: Node) -> RoomVolume:
	while node and not node is RoomVolume:
		node = node.get_parent()
	return node


## The box of a marker's cell, in the room's space. It is empty if the room has no painted cells.
static func cell_of(marker: Node3D, room: RoomVolume) -> AABB:
	var local := room.global_transform.affine_inverse() * marker.global_transform
	return room._get_cell_box(local.origin, -_turned_to_side(local.basis).z)


## The marker's global transform, moved to the middle of `cell` and turned to the nearest side.
static func snapped_transform(marker: Node3D, room: RoomVolume, cell: AABB) -> Transform3D:
	var basis := _turned_to_side(room.global_basis.inverse() * marker.global_basis)
	return room.global_transform * Transform3D(basis, cell.get_center())


static func _turned_to_side(basis: Basis) -> Basis:
	var quarters := roundi(atan2(basis.z.x, basis.z.z) / (PI / 2.0))
	var back := Vector3.BACK.rotated(Vector3.UP, quarters * PI / 2.0).round()
	return Basis(Vector3.UP.cross(back), Vector3.UP, back)


static func turn(marker: Node3D) -> void:
	var turned := marker.transform
	turned.basis = Basis(Vector3.BACK, Vector3.UP, Vector3.LEFT) * turned.basis
	var history := EditorInterface.get_editor_undo_redo()
	history.create_action("Turn Marker", UndoRedo.MERGE_DISABLE, marker)
	history.add_do_property(marker, &"transform", turned)
	history.add_undo_property(marker, &"transform", marker.transform)
	history.commit_action()


## Remembers where the markers stand, so that opening a room moves none of them.
func watch(room: RoomVolume) -> void:
	for marker: Node3D in _markers(room):
		_last_transforms[marker.get_instance_id()] = marker.transform
		_first_transforms.get_or_add(marker.get_instance_id(), marker.transform)


func snap_moved(room: RoomVolume) -> void:
	for marker: Node3D in _markers(room):
		var id := marker.get_instance_id()
		if not marker.transform in [_last_transforms.get(id), _first_transforms.get(id)]:
			_snap(marker, room)
		_last_transforms[id] = marker.transform


## A marker in a wall between two cells may have no cell of its own. It then keeps its position.
func _snap(marker: Node3D, room: RoomVolume) -> void:
	var cell := cell_of(marker, room)
	if not cell.has_volume():
		return
	var moved := marker.global_position
	marker.global_transform = snapped_transform(marker, room, cell)
	var in_cell := marker.global_position
	if marker is ConnectionMarker and _has_marker_error(room):
		marker.global_position = moved
		if _has_marker_error(room):
			marker.global_position = in_cell


func _has_marker_error(room: RoomVolume) -> bool:
	var messages: PackedStringArray = room._inspect().messages
	return Array(messages).any(func(message: String) -> bool: return "marker" in message)


func _markers(room: RoomVolume) -> Array[Node]:
	return room.find_children("*", "ConnectionMarker") + room.find_children("*", "ReservedCells")
