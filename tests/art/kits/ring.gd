extends "centred.gd"
## Centred walls through the middle of a ring of floored cells, so that floor lies outside them.
## Doorways are open arches, and each marker stands on the floor in its arch.


func build(room: RoomVolume, plan: Plan) -> void:
	var ring := plan.ring()
	for tile: Vector3i in plan.tiles + ring:
		paint(layer(room, "Floor"), tile, "floor")
	var walls := layer(room, "Walls")
	for tile: Vector3i in ring:
		var goes_on := Plan.STEPS.map(func(step): return tile + step in ring)
		for side in 4:
			if goes_on[(side + 1) % 4] and goes_on[(side + 2) % 4]:
				paint(walls, tile, "wall_corner", side)
			elif (
				tile - Plan.STEPS[side] in plan.tiles
				and goes_on[(side + 1) % 4]
				and goes_on[side - 1]
			):
				paint(walls, tile, "wall", side)
	for side: int in plan.doors:
		var tile: Vector3i = plan.doors[side] + Plan.STEPS[side]
		paint(walls, tile, "wall_doorway", side)
		add_marker(room, side, point(tile))
