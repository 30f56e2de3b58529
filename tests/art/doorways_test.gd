extends "../judge/judge_case.gd"
## Opening, sealing and filling the doorways of rooms that are not painted.

const Box := preload("box.gd")
const Lines := preload("kits/lines.gd")
const Nodes := preload("kits/nodes.gd")
const Ring := preload("kits/ring.gd")
const Walker := preload("../navigation/walker.gd")


func test_is_open_and_the_listed_nodes_are_right_in_ready_and_follow_growth():
	var room := Box.room()
	var script := GDScript.new()
	script.source_code = "extends RoomVolume\n@onready var was_open = $North.is_open"
	script.reload()
	room.set_script(script)
	room.symbols += PackedStringArray(Rig.json("deferred").data.symbols.keys())
	var generator: UndercroftGenerator = keep(Rig.generator("deferred", [Rig.pack(room)]))
	var level := generator.generate(1)
	for placed in level.get_rooms():
		check_eq(placed.instance.was_open, placed.instance.has_node("Shell/CutNorth"))
	var first := level.get_rooms().map(func(it): return it.instance)
	for node in level.mission.get_deferred():
		check(generator.resolve(node, 2), generator.last_error)
	check(level.get_rooms().size() > first.size(), "the level grew")
	check_eq(level.get_rooms().slice(0, first.size()).map(func(it): return it.instance), first)
	var open := 0
	for placed in level.get_rooms():
		for side: String in Box.SIDES:
			var is_open: bool = placed.instance.get_node(side).is_open
			check_eq(placed.instance.has_node("Shell/Cut" + side), is_open)
			open += int(is_open)
	check_eq(open, 2 * level.get_doors().size())
	check_eq(await Judge.new().faults(generator), [])


func test_a_spare_doorway_gets_its_seal_scene_or_else_a_plain_box_and_a_warning():
	var room := Box.room(Vector2(2, 2.5), true)
	var seal := Node3D.new()
	seal.name = "Boards"
	Box.box(seal, "Board", Vector3(2, 2.5, 0.2), Vector3(0, 1.25, 0.1))
	var boards := Rig.pack(seal)
	for side in ["North", "West", "South"]:
		room.get_node(side).seal_scene = boards
	var generator := generator_of([Rig.pack(room)])
	expect_warning('a plain box closes the spare doorway at (4, 0, 0), since marker "East"')
	var level := generator.generate(1)
	var seals := generator.find_children("Board", "", true, false)
	seals += generator.find_children("Plug*", "", true, false)
	check_eq(seals.size(), 4 * level.get_rooms().size() - 2 * level.get_doors().size())
	check_eq(await Judge.new().faults(generator), [])
	check(generator.generate(2) != null, "the warning is given once")


func test_doors_and_locks_know_their_real_opening():
	var wide := Box.room(Vector2(3, 3))
	var narrow := Box.room(Vector2(1.5, 2))
	wide.symbols = ["lock", "goal", "entrance"]
	narrow.symbols = ["normal", "key"]
	var generator := generator_of([Rig.pack(wide), Rig.pack(narrow)])
	var leaf := Node3D.new()
	leaf.name = "Leaf"
	generator.get_node("SpaceBuilder").door_scenes = {"": Rig.pack(leaf), "sewer": null}
	generator.rotation.y = 1.0
	expect_warning('door_scenes["sewer"] has no effect')
	var level := generator.generate(1)
	for door in level.get_doors():
		var ends := Array(door.rooms).map(level.get_room)
		var is_wide := ends.all(func(it): return "rooms[0]" in it.scene)
		check(door.size.distance_to(Vector2(3, 3) if is_wide else Vector2(1.5, 2)) < 0.01)
		check(door.instance.global_transform.is_equal_approx(door.transform))
		check((door.transform * Vector3(0, 0, -4)).distance_to(ends[1].transform.origin) < 0.01)
	for lock in level.get_spawns("lock"):
		check(lock.size.distance_to(Vector2(3, 3)) < 0.01, "%s" % lock.size)
	check_eq(await Judge.new().faults(generator), [])


func test_navigation_can_be_shut_at_a_lock_and_opened_again():
	var generator := generator_of([Rig.pack(Box.room())])
	generator.get_node("SpaceBuilder").build_navigation = true
	var level := generator.generate(1)
	var walker: Walker = keep(Walker.new())
	check(await walker.await_map(level))
	walker.global_position = level.get_start_position()
	var goal: Vector3 = level.get_spawns("goal")[0].transform.origin
	for is_shut in [false, true, false]:
		for lock in level.get_spawns("lock"):
			level.get_doors()[lock.door].blocks_navigation = is_shut
		var arrives := func(): return walker.path_to(goal)[-1].distance_to(goal) < 0.3
		for frame in 2000:
			if arrives.call() != is_shut:
				break
			OS.delay_msec(1)
			await get_tree().physics_frame
		check_eq(arrives.call(), not is_shut)


func test_a_link_joins_two_storeys():
	for has_link in [false, true]:
		var room := Box.room()
		room.get_node("Shell/CutNorth").position.y += 1
		room.get_node("North").position.y += 1
		Box.box(room, "Stage", Vector3(7.5, 1, 2), Vector3(0, 0.5, -2.75))
		var link := NavigationLink3D.new()
		link.end_position = Vector3(0, 1, -2.5)
		link.enabled = has_link
		room.add_child(link, true)
		var faults: PackedStringArray = (
			generator_of([Rig.pack(room)]).get_node("SpaceBuilder").validate()
		)
		check_eq(faults.is_empty(), has_link, str(faults))
		check(
			has_link or 'no walk leads from marker "West" to marker "North"' in faults[0],
			str(faults)
		)


func test_rooms_that_share_a_wall_line_show_one_wall():
	for kit in [Ring.new(true), Lines.new(true), Nodes.new(true)]:
		var generator := generator_of(kit.scenes(), kit.mission())
		for level_seed in 5:
			generator.generate(level_seed)
			var boxes := _boxes(generator)
			var distinct := {}
			for box: AABB in boxes:
				var place := [box.position.snappedf(0.1), box.size.snappedf(0.1)]
				check(
					place not in distinct,
					"%s has two pieces at %s" % [kit.get_script().resource_path, box]
				)
				distinct[place] = true
		generator.clear()


## The box around each piece that is shown.
func _boxes(generator: Node) -> Array:
	var boxes := []
	for mesh: MeshInstance3D in generator.get_node("SpaceBuilder").find_children(
		"*", "MeshInstance3D", true, false
	):
		boxes.append(mesh.global_transform * mesh.get_aabb())
	for map: GridMap in Rig.maps(generator):
		for cell in map.get_used_cells():
			var item := map.get_cell_item(cell)
			var at := (
				map.global_transform
				* Transform3D(map.get_cell_item_basis(cell), map.map_to_local(cell))
			)
			at *= map.mesh_library.get_item_mesh_transform(item)
			boxes.append(at * map.mesh_library.get_item_mesh(item).get_aabb())
	return boxes
