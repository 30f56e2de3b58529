extends "centred.gd"
## Centred walls on the floor's edges, in one GridMap for each direction, with a pillar at each
## corner. Those GridMaps are moved half a cell, or else not centred.

var _is_moved: bool


func _init(is_moved: bool) -> void:
	super(is_moved)
	_is_moved = is_moved


func build(room: RoomVolume, plan: Plan) -> void:
	for tile in plan.tiles:
		paint(layer(room, "Floor"), tile, "floor")
	var maps := [_on_lines(room, "WallsX", [2]), _on_lines(room, "WallsZ", [0])]
	var pillars := _on_lines(room, "Pillars", [0, 2])
	for edge: Array in plan.edges():
		var tile: Vector3i = edge[0]
		var side: int = edge[1]
		var next := Plan.STEPS[(side + 1) % 4]
		var cell := tile + Plan.STEPS[side].maxi(0)
		if plan.has_door(tile, side):
			add_doorway(maps[side % 2], cell, side, cell_size.x / 2)
		else:
			paint(maps[side % 2], cell, "wall", side)
		if tile + next not in plan.tiles:
			paint(pillars, cell + next.maxi(0), "pillar")


## A GridMap whose items stand on grid lines along each of `axes`.
func _on_lines(room: RoomVolume, title: String, axes: Array) -> GridMap:
	var map := layer(room, title)
	for axis: int in axes:
		if _is_moved:
			map.position[axis] = -cell_size[axis] / 2
		else:
			map.set("cell_center_" + "xyz"[axis], false)
	return map
