extends "centred.gd"
## Pieces of 4 m on a grid of 2 m that is not centred. Every level has a ramp that is two cells
## long, and stairs that are three cells long and have their origin at their foot.

## From a passage to the cells that it climbs.
const CLIMBS := {"ramp": 1, "stairs": 2}


func _init() -> void:
	super()
	cell_size = Vector3(2, 2, 2)
	add_piece("small_floor", Piece.slab(2, FLOOR_TOP, 0.15))
	add_piece("ramp", Piece.ramp(Vector3(4, 2, 4), -2))
	add_piece("stairs", Piece.stairs(Vector3(3.3, 4, 6)).as_trimesh())


func mission() -> String:
	return "1:entrance => 2:normal => 3:lock => 7:stairs => 5:goal, 2 => 4:ramp => 6:key -> 3"


func plans() -> Array:
	var ramp := Plan.new("ramp", ["ramp"], ["N", ".", "S"], true)
	return super() + [ramp, Plan.new("stairs", ["stairs"], ["N", ".", ".", "S"], true)]


func build(room: RoomVolume, plan: Plan) -> void:
	var floors := layer(room, "Floor")
	var walls := layer(room, "Walls")
	for map: GridMap in [floors, walls]:
		map.cell_center_x = false
		map.cell_center_z = false
	var climb: Vector3i = Vector3i.UP * CLIMBS.get(plan.title, 0)
	if climb:
		_lay_slope(floors, plan, climb)
	else:
		for tile in plan.tiles:
			paint(floors, tile * 2, "floor")
	for edge: Array in plan.edges():
		var side: int = edge[1]
		var cell: Vector3i = edge[0] * 2 + Plan.STEPS[side]
		if plan.has_door(edge[0], side):
			add_doorway(walls, cell + climb * int(side == 2), side, cell_size.x / 2)
			continue
		paint(walls, cell, "wall", side)
		if climb:
			paint(walls, cell + Vector3i.UP * 2, "wall", side)


func _lay_slope(floors: GridMap, plan: Plan, climb: Vector3i) -> void:
	paint(floors, Vector3i.ZERO, "floor")
	paint(floors, plan.tiles[-1] * 2 + climb, "floor")
	if plan.title == "ramp":
		paint(floors, Vector3i(0, 0, 2), "ramp")
		return
	paint(floors, Vector3i(0, 0, 1), "stairs")
	# The stairs are 6 m long, so small tiles fill the 2 m between their top and the landing.
	var landing := layer(floors.get_parent(), "Landing")
	for x: int in [-1, 0]:
		paint(landing, Vector3i(x, climb.y, 4), "small_floor")
