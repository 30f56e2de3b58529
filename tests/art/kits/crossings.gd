extends "ring.gd"
## One GridMap of centred walls, corners and Ts that is moved half a cell along both X and Z. So
## each piece stands where the floor's grid lines cross, and the floor ends under the walls.


func lay_floor(room: RoomVolume, plan: Plan) -> void:
	for tile in plan.tiles:
		for step: Vector3i in [Vector3i.ZERO, Vector3i.RIGHT, Vector3i.BACK, Vector3i(1, 0, 1)]:
			paint(layer(room, "Floor"), tile + step, "floor")
	layer(room, "Walls").position = Vector3(cell_size.x, 0, cell_size.z) / 2
