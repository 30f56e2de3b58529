@tool
extends RefCounted
## Small rooms of CSG, for tests to change before they pack them.

const SIDES := ["North", "West", "South", "East"]
const WALL := 0.25


static func box(parent: Node, title: String, size: Vector3, at := Vector3.ZERO) -> CSGBox3D:
	var made := CSGBox3D.new()
	made.name = title
	made.size = size
	made.position = at
	made.use_collision = true
	if parent:
		parent.add_child(made, true)
	return made


## A hollow box with its origin in the middle.
static func shell(size: Vector3) -> CSGBox3D:
	var made := box(null, "Shell", size)
	box(made, "Inside", size - Vector3.ONE * 2 * WALL).operation = CSGShape3D.OPERATION_SUBTRACTION
	return made


## Cuts a doorway whose middle is over `at`, in the wall of a side: north, west, south or east.
static func cut(hollow: CSGBox3D, at: Vector3, side: int, size := Vector2(2, 2.5)) -> CSGBox3D:
	at.y = WALL + (size.y - hollow.size.y) / 2
	var made := box(hollow, "Cut" + SIDES[side], Vector3(size.x, size.y, 1), at)
	made.operation = CSGShape3D.OPERATION_SUBTRACTION
	made.rotation.y = side * PI / 2
	return made


## A room whose floor is at height 0, with a doorway in the middle of each side. Each cut is in
## its marker's `when_open`, unless it is `always_cut`.
static func room(opening := Vector2(2, 2.5), always_cut := false) -> RoomVolume:
	var made := RoomVolume.new()
	made.name = "Box"
	made.symbols = ["entrance", "normal", "key", "lock", "goal"]
	var hollow := shell(Vector3(8, 4, 8))
	hollow.position.y = 2 - WALL
	made.add_child(hollow)
	for side in 4:
		var marker := ConnectionMarker.new()
		marker.name = SIDES[side]
		marker.transform = Transform3D(Basis(Vector3.UP, side * PI / 2), Vector3.ZERO)
		marker.translate_object_local(Vector3.FORWARD * 4)
		made.add_child(marker)
		var hole := cut(hollow, marker.position, side, opening)
		if not always_cut:
			marker.when_open = [marker.get_path_to(hole)]
	return made
