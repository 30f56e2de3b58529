extends RefCounted
## A yard of boxes with no roof, 12 m on each side, with a doorway to the north and to the south.

const WALL := 4.0


## Its floor is at height 0, and is left out unless it `has_floor`.
static func room(has_floor := true) -> RoomVolume:
	var made := RoomVolume.new()
	made.symbols = ["entrance", "normal", "key", "lock", "goal"]
	if has_floor:
		solid(made, "Floor", Vector3(-6, -0.2, -6), Vector3(6, 0, 6))
	for side: int in [-1, 1]:
		solid(made, "Wall", Vector3(side * 5.6, -WALL, -6), Vector3(side * 6, WALL, 6))
		for half: int in [-1, 1]:
			solid(made, "Wall", Vector3(half, 0, side * 5.6), Vector3(half * 6, WALL, side * 6))
		solid(made, "Lintel", Vector3(-1, 2.8, side * 5.6), Vector3(1, WALL, side * 6))
		var marker := ConnectionMarker.new()
		marker.name = "North" if side < 0 else "South"
		marker.transform = Transform3D(Basis(Vector3.UP, PI * int(side > 0)), Vector3(0, 0, side * 6))
		made.add_child(marker)
		var seal := solid(made, "Seal", Vector3(-1, 0, side * 5.6), Vector3(1, 2.8, side * 6))
		marker.when_sealed = [marker.get_path_to(seal)]
	return made


## A yard whose floor is parted by a trench of this width and depth, from west to east.
static func trenched(width: float, depth: float) -> RoomVolume:
	var made := room(false)
	solid(made, "Trench", Vector3(-6, -depth - 0.2, -width / 2), Vector3(6, -depth, width / 2))
	for side: int in [-1, 1]:
		solid(made, "Floor", Vector3(-6, -depth, side * width / 2), Vector3(6, 0, side * 6))
	return made


## Adds a box between two corners.
static func solid(parent: Node, title: String, from: Vector3, to: Vector3) -> StaticBody3D:
	var body := StaticBody3D.new()
	body.name = title
	body.position = (from + to) / 2
	var shape := CollisionShape3D.new()
	shape.shape = BoxShape3D.new()
	shape.shape.size = (to - from).abs()
	body.add_child(shape, true)
	parent.add_child(body, true)
	return body


## Adds crates of these heights in a row, that ends at the west wall.
static func crates(parent: Node, heights: Array) -> void:
	for index in heights.size():
		var west := -5.6 + heights.size() - 1 - index
		var top := Vector3(west + 1, heights[index], 3)
		solid(parent, "Crate%d" % (index + 1), Vector3(west, 0, 2), top)
