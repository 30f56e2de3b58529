extends "../kit.gd"
## Cubes in one GridMap with the default centring. Doorways are painted shut, and each marker has
## the default size.

var _courses: int


func _init(side := 2.0) -> void:
	cell_size = Vector3.ONE * side
	_courses = ceili(3 / side)
	add_piece("ground", Piece.boxes([AABB(-cell_size / 2, cell_size)], Piece.EARTH))
	add_piece("cube", Piece.boxes([AABB(-cell_size / 2, cell_size)]))


func plans() -> Array:
	return Plan.rooms().map(func(plan): return plan.divided(2)) + Plan.corridors()


func build(room: RoomVolume, plan: Plan) -> void:
	var map := layer(room, "GridMap")
	map.cell_center_y = true
	for tile: Vector3i in plan.tiles + plan.ring():
		paint(map, tile + Vector3i.DOWN, "ground")
	for tile: Vector3i in plan.ring():
		for course in _courses:
			paint(map, tile + Vector3i.UP * course, "cube")
	for side: int in plan.doors:
		var threshold := point(plan.doors[side] + Plan.STEPS[side])
		add_marker(room, side, threshold, cell_size.x, cell_size.x)
