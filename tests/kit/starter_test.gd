extends "res://tests/test_case.gd"
## The shipped rooms, as scenes and as collision.

const STARTER := "res://addons/undercroft/starter/"
const KITS := [STARTER + "starter_kit.tres", "res://tests/kits/block/block_kit.tres"]
const THESIS := {
	"treasure": "..... ..... ..... --s-- --s-- --s-- --s-- -.E.-",
	"narrow":
	"----X---- .....--.X .....--.. ...-.--.. X..-.--ss ----.--ss --...ss.. --...ss.. --E------",
	"trunk": "----... ----... ....... ..X.... ----... ----... ----... ----... ----.E.",
}


func test_the_rooms_of_the_thesis_match_cell_for_cell():
	for title in THESIS:
		var room = keep(load(STARTER + "rooms/%s.tscn" % title).instantiate())
		var grid = room.get_node("Floor")
		var signs = {}
		for cell in _walkable(grid):
			signs[Vector2i(cell.x, cell.z)] = "s" if _item(grid, cell) == "stairs" else "."
		for marker in room.find_children("*", "ConnectionMarker"):
			var cell = grid.local_to_map(marker.position)
			signs[Vector2i(cell.x, cell.z)] = "E" if marker.is_entrance else "X"
		var rows = THESIS[title].split(" ")
		check_eq(signs.size(), "".join(rows).replace("-", "").length(), title)
		for z in rows.size():
			var row = ""
			for x in rows[z].length():
				row += signs.get(Vector2i(x, z), "-")
			check_eq(row, rows[z], title)


func test_both_kits_have_a_room_for_every_shipped_symbol():
	for path in KITS:
		var symbols = []
		for scene in load(path).get_meta("rooms"):
			symbols.append_array(keep(scene.instantiate()).symbols)
		for title in ["isaac", "temple", "loops"]:
			var grammar = load("res://addons/undercroft/grammars/%s.json" % title).data
			for symbol in grammar.symbols:
				if grammar.symbols[symbol].get("terminal", true):
					check(symbol in symbols, "%s lacks %s" % [path, symbol])


## Spawns stand in the middle of a cell, so no prop may, and the collision must lie where the floor
## is drawn.
func test_a_body_can_stand_in_the_middle_of_every_cell():
	var body = PhysicsShapeQueryParameters3D.new()
	body.shape = CapsuleShape3D.new()
	body.shape.radius = 0.5
	for scene in load(KITS[0]).get_meta("rooms"):
		var room = keep(scene.instantiate())
		await get_tree().physics_frame
		await get_tree().physics_frame
		var space = room.get_world_3d().direct_space_state
		var grid = room.get_node("Floor")
		for cell in _walkable(grid):
			var foot = grid.map_to_local(cell) + Vector3.UP * int(_item(grid, cell) == "stairs")
			var ray = PhysicsRayQueryParameters3D.create(foot + Vector3.UP, foot + Vector3.DOWN)
			var ground = space.intersect_ray(ray).get("position", Vector3.INF)
			check(ground.distance_to(foot) < 0.01, "%s: no ground at %s" % [room.name, cell])
			body.transform.origin = foot + Vector3.UP * 1.2
			check_eq(space.intersect_shape(body), [], "%s at %s" % [room.name, cell])
		room.free()


func test_a_lock_and_a_breakable_wall_close_an_arch():
	var room = keep(load(STARTER + "rooms/lock.tscn").instantiate())
	var foot = room.get_node("North").position - Vector3.UP
	for kind in ["", "lock", "breakable_wall"]:
		var scenes = load(KITS[0]).get_meta("spawn_scenes")
		var barrier = keep(scenes[kind].instantiate() if kind else Node3D.new())
		barrier.look_at_from_position(foot, foot + Vector3.BACK)
		await get_tree().physics_frame
		await get_tree().physics_frame
		for x in [-0.9, 0.0, 0.9]:
			var from = foot + Vector3(x, 1, 0)
			var ray = PhysicsRayQueryParameters3D.create(from, from + Vector3.FORWARD * 3)
			var hit = room.get_world_3d().direct_space_state.intersect_ray(ray)
			check_eq(hit.is_empty(), kind == "", kind)
		barrier.free()


func _item(grid, cell):
	return grid.mesh_library.get_item_name(grid.get_cell_item(cell))


func _walkable(grid):
	return grid.get_used_cells().filter(func(cell): return _item(grid, cell) != "block")
