extends "../kit.gd"
## Walls that show one face, as a platformer's tiles do, in a ring around the floor. Doorways are
## left as gaps. A wall collides as its whole cell, or else as its one face.

var _is_solid: bool


func _init(is_solid: bool) -> void:
	_is_solid = is_solid
	cell_size = Vector3(2, 2, 2)
	var ground := Piece.sheet(2, Transform3D(Basis(Vector3.RIGHT, -PI / 2)), Piece.EARTH)
	var wall := Piece.sheet(2, Transform3D(Basis(), Vector3(0, 1, 1)))
	if is_solid:
		ground.shapes = Piece.slab(2, 0, 2).shapes
		wall.shapes = Piece.slab(2, 2, 2).shapes
	add_piece("floor", ground)
	add_piece("block", Piece.slab(2, 2, 2))
	add_piece("wall", wall)


func plans() -> Array:
	return Plan.rooms().map(func(plan): return plan.divided(2)) + Plan.corridors()


func build(room: RoomVolume, plan: Plan) -> void:
	for tile in plan.tiles:
		paint(layer(room, "Tiles"), tile, "floor")
	for edge: Array in plan.edges():
		var side: int = edge[1]
		var cell: Vector3i = edge[0] + Plan.STEPS[side]
		if not plan.has_door(edge[0], side):
			# A cell at an inner corner shows two faces, which need two GridMaps.
			var is_taken := layer(room, "Tiles").get_cell_item(cell) >= 0
			paint(layer(room, "Corners" if is_taken else "Tiles"), cell, "wall", side)
			continue
		var thickness := 2.0 if _is_solid else 0.0
		var depth := 1 + thickness / 2
		var marker := add_marker(room, side, point(edge[0], side, depth), thickness, depth)
		if plan.is_corridor:
			marker.seal_item = item_name("wall")
		if _is_solid:
			paint(layer(room, "Tiles"), cell, "floor")
	for tile: Vector3i in plan.ring() if _is_solid else []:
		if layer(room, "Tiles").get_cell_item(tile) < 0:
			paint(layer(room, "Tiles"), tile, "block")
