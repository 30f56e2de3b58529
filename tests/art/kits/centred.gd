extends "../kit.gd"
## The pieces that several kits share: floors of 4 x 4 m, and walls of 4 x 4 x 1 m that are centred
## on their origins. The corner reaches west and south.

const WALL := Vector3(4, 4, 1)
const FLOOR_TOP := 0.05


func _init(is_trimesh := false) -> void:
	var corner := [
		AABB(Vector3(-2, 0, -0.5), Vector3(2.5, 4, 1)),
		AABB(Vector3(-0.5, 0, 0.5), Vector3(1, 4, 1.5))
	]
	var made := {
		"floor": Piece.slab(4, FLOOR_TOP, 0.15),
		"wall": Piece.wall(WALL),
		"wall_corner": Piece.boxes(corner),
		"wall_doorway": Piece.wall(WALL, 0, Vector2(2, 2.75)),
	}
	for purpose: String in made:
		add_piece(purpose, made[purpose].as_trimesh() if is_trimesh else made[purpose])
