extends "../kit.gd"
## Thin walls inside the edges of the floor's cells, with one GridMap for each side. From room to
## room, doorways are painted shut, as arches, or not at all.

const THICKNESS := 0.2


func _init(side := 3.0) -> void:
	cell_size = Vector3.ONE * side
	var size := Vector3(side, side, THICKNESS)
	add_piece("floor", Piece.slab(side, 0, 0.2))
	add_piece("arch", Piece.wall(size, (THICKNESS - side) / 2, Vector2(1.6, 2.4)))
	add_piece("wall", Piece.wall(size, (THICKNESS - side) / 2))


func build(room: RoomVolume, plan: Plan) -> void:
	for tile in plan.tiles:
		paint(layer(room, "Floor"), tile, "floor")
	var doorway: String = ["arch", "wall", "", "arch"][room_index % 4]
	for edge: Array in plan.edges():
		var purpose := doorway if plan.has_door(edge[0], edge[1]) else "wall"
		if purpose:
			paint(layer(room, "Walls" + Plan.SIDES[edge[1]]), edge[0], purpose, edge[1])
	var depth := (cell_size.x - THICKNESS) / 2
	for side: int in plan.doors:
		var marker := add_marker(room, side, point(plan.doors[side], side, depth), THICKNESS, depth)
		if plan.is_corridor:
			marker.seal_item = item_name("wall")
