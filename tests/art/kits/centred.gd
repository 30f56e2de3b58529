extends "../kit.gd"
## The pieces that several kits share: floors of 4 x 4 m, and walls of 4 x 4 x 1 m that are centred
## on their origins. The corner reaches west and south, and the T reaches south.

const WALL := Vector3(4, 4, 1)
const FLOOR_TOP := 0.05


func _init(is_trimesh := false) -> void:
	var west := AABB(Vector3(-2, 0, -0.5), Vector3(2.5, 4, 1))
	var across := AABB(Vector3(-2, 0, -0.5), WALL)
	var south := AABB(Vector3(-0.5, 0, 0.5), Vector3(1, 4, 1.5))
	var made := {
		"floor": Piece.slab(4, FLOOR_TOP, 0.15),
		"corner": Piece.boxes([west, south]),
		"tee": Piece.boxes([across, south]),
		"doorway": Piece.wall(WALL, 0, Vector2(2, 2.75)),
		"wall": Piece.wall(WALL),
		"pillar": Piece.boxes([AABB(Vector3(-0.75, 0, -0.75), Vector3(1.5, 4, 1.5))]),
	}
	for purpose: String in made:
		add_piece(purpose, made[purpose].as_trimesh() if is_trimesh else made[purpose])


## Paints a doorway and marks it. Every fourth room has them shut, and the others have arches. A
## corridor may have no plain wall to copy, so it names its seal.
func add_doorway(map: GridMap, cell: Vector3i, side: int, depth: float) -> void:
	var room: RoomVolume = map.get_parent()
	paint(map, cell, "wall" if room_index % 4 == 1 else "doorway", side)
	var threshold := map.transform * map.map_to_local(cell)
	var marker := add_marker(room, side, threshold, WALL.z, depth)
	if room.role == RoomVolume.ROLE_CORRIDOR:
		marker.seal_item = item_name("wall")
