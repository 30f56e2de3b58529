extends "thin.gd"
## Thin walls, and a prop with collision in every fourth cell. Half of the props are painted, and
## half are nodes. One corridor has a post that must be walked round.


func _init() -> void:
	super()
	var table := [AABB(Vector3(-0.8, 0.85, -1.3), Vector3(1.6, 0.15, 2.6))]
	for x: float in [-0.7, 0.55]:
		for z: float in [-1.2, 1.05]:
			table.append(AABB(Vector3(x, 0, z), Vector3(0.15, 0.85, 0.15)))
	add_piece("barrel", Piece.cylinder(0.9, 2))
	add_piece("table", Piece.boxes(table, Piece.WOOD).as_trimesh())
	add_piece(
		"chest", Piece.boxes([AABB(Vector3(-0.2, 0, -0.3), Vector3(1, 0.5, 0.6))], Piece.WOOD)
	)
	add_piece("vat", Piece.cylinder(1.0, 2.4).as_trimesh())
	add_piece("post", Piece.cylinder(0.25, 3).as_convex())


func plans() -> Array:
	return Plan.rooms().map(func(plan): return plan.divided(2)) + Plan.corridors()


func build(room: RoomVolume, plan: Plan) -> void:
	super(room, plan)
	if plan.title == "passage":
		var middle := Transform3D(Basis(), point(Vector3i.ZERO, 2, 1.2))
		place(room, pieces.post.to_node(middle), "Post")
	if plan.is_corridor:
		return
	var count := room_index
	for tile in plan.tiles:
		if (tile.x + 2 * tile.z) % 4 or tile in plan.doors.values():
			continue
		count += 1
		var purpose: String = ["barrel", "table", "chest", "vat", "post"][count % 5]
		if count % 2:
			paint(layer(room, "Props"), tile, purpose, count % 4)
		else:
			var at := Transform3D(Basis(Vector3.UP, count * 0.4), point(tile, count % 4, 0.2))
			place(room, pieces[purpose].to_node(at), purpose.capitalize())
