extends "../judge/judge_case.gd"
## Modelled pieces are no boxes: a wall has a plinth, a torch is a node, and steps are tall.

const Lines := preload("kits/lines.gd")
const Nodes := preload("kits/nodes.gd")
const Piece := preload("piece.gd")
const Plan := preload("plan.gd")
const Ring := preload("kits/ring.gd")


func test_a_marker_may_stand_in_a_wall_with_a_plinth_and_rooms_share_that_wall():
	for kit in [Ring.new(true), Lines.new(true)]:
		var plinth := AABB(Vector3(-2, 0, -0.5), Vector3(4, 0.4, 1))
		var wall := Piece.boxes([plinth, AABB(Vector3(-2, 0.4, -0.25), Vector3(4, 3.6, 0.5))])
		var item: int = kit.library.find_item_by_name(kit.item_name("wall"))
		kit.library.set_item_shapes(item, wall.as_trimesh().shapes)
		# Its doorways are painted shut. The markers stand in the wall, or on its outer face.
		for index in [1, 5]:
			kit.room_index = index
			var generator := _generator_of_one(kit.room_of(Plan.rooms()[0]))
			if check(generator.generate(1) != null, generator.last_error):
				check_eq(generator.find_children("Plug*", "", true, false), [], "no tunnel")
				check_eq(await Judge.new().faults(generator), [])
			generator.clear()


func test_a_piece_that_stands_out_of_a_ring_of_walls_is_in_no_other_room():
	var kit := Ring.new(true)
	var room := kit.room_of(Plan.rooms()[0])
	kit.paint(kit.layer(room, "Spurs"), Vector3i(3, 0, -1), "wall")
	var generator := _generator_of_one(room)
	for level_seed in 5:
		var level := generator.generate(level_seed)
		for placed in level.get_rooms():
			var holder := level.get_room_at(placed.transform * Vector3(15.8, 1, -1.8))
			check_eq(holder, placed, "the room that holds the end of the spur")
	check_eq(await Judge.new().faults(generator), [])


func test_a_torch_that_is_a_node_goes_with_its_wall():
	var kit := Lines.new(true)
	kit.room_index = 1
	var room := kit.room_of(Plan.rooms()[0])
	var torch := Piece.boxes([AABB(Vector3(-0.2, -0.4, 0), Vector3(0.4, 1, 0.6))])
	kit.place(room, torch.to_node(Transform3D(Basis(), Vector3(6, 2.2, 0.5))), "Torch")
	var seen := {}
	var level := _generator_of_one(room).generate(1)
	for placed in level.get_rooms():
		var is_there := func(door):
			return door.position.distance_to(placed.transform * Vector3(6, 0, 0)) < 1
		var is_open := level.get_doors().any(is_there)
		check_eq(placed.instance.has_node("Torch"), not is_open)
		seen[is_open] = true
	check_eq(seen.size(), 2, "some of those doorways are in use, and some are not")


func test_a_spawn_on_tall_steps_stands_on_one():
	var kit := Nodes.new(true)
	var room := kit.room_of(Plan.rooms()[0])
	room.get_node("Boulder").free()
	room.cell_size = Vector3(2, 4, 2)
	room.profile.min_enemies = 20
	room.profile.max_objects = 24
	for x in [8.3, 10.1]:
		var steps := Piece.stairs(Vector3(1.6, 2, 2.8), 0.5).as_trimesh()
		kit.place(room, steps.to_node(Transform3D(Basis(), Vector3(x, 0, x * 0.1 + 7.1))), "Steps")
	var generator := _generator_of_one(room)
	generator.get_node("SpaceBuilder").agent_max_climb = 0.5
	generator.generate(1)
	check_eq(await Judge.new().faults(generator), [])


func _generator_of_one(room: RoomVolume) -> UndercroftGenerator:
	room.symbols = ["entrance", "normal", "key", "lock", "goal"]
	return generator_of([Rig.pack(room)])
