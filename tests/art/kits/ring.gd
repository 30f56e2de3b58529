extends "centred.gd"
## Centred walls through the middle of a ring of floored cells, so that floor lies outside them.


func build(room: RoomVolume, plan: Plan) -> void:
	lay_floor(room, plan)
	var ring := plan.ring()
	var walls := layer(room, "Walls")
	for tile: Vector3i in ring:
		var arms := range(4).filter(func(side): return tile + Plan.STEPS[side] in ring)
		for side in 4:
			var turned := arms.map(func(arm): return (arm - side + 4) % 4)
			turned.sort()
			var is_wall := turned in [[1, 3], [1]] and tile - Plan.STEPS[side] in plan.tiles
			if is_wall or turned in [[1, 2], [1, 2, 3]]:
				paint(walls, tile, "wall" if is_wall else ["corner", "tee"][arms.size() - 2], side)
	for side: int in plan.doors:
		add_doorway(walls, plan.doors[side] + Plan.STEPS[side], side, cell_size.x)


func lay_floor(room: RoomVolume, plan: Plan) -> void:
	for tile: Vector3i in plan.tiles + plan.ring():
		paint(layer(room, "Floor"), tile, "floor")
