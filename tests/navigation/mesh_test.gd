extends "res://tests/test_case.gd"

const Rig := preload("res://tests/space/rig.gd")
const Walker := preload("walker.gd")
const Workshop := preload("res://tests/space/workshop.gd")


func test_there_is_none_unless_it_is_asked_for():
	var generator = keep(Rig.generator())
	generator.generate(1)
	check_eq(_regions(generator), [])


func test_every_way_of_making_a_level_gives_the_same_mesh():
	var generator = _navigated(Rig.generator("temple"))
	var json = generator.generate(4).to_json()
	var mesh = _mesh(generator)
	check(mesh[1].size() > 300)
	generator.generate_async(4)
	await generator.generated
	check_eq(_mesh(generator), mesh)
	generator.load_level(json)
	check_eq(_mesh(generator), mesh)
	generator.get_node("SpaceBuilder").build(generator.get_node("MissionGrammar").generate(4), 4)
	check_eq(_mesh(generator), mesh)


func test_the_block_kit_is_walked_from_end_to_end():
	var generator = _navigated(Rig.generator("loops", Rig.BLOCK))
	for level_seed in 5:
		await _check_every_room_is_walked(generator.generate(level_seed))


func test_it_grows_with_the_level():
	var generator = _navigated(Rig.generator("deferred"))
	var level = generator.generate(1)
	var before = level.get_rooms().size()
	for node in level.mission.get_deferred():
		check(generator.resolve(node, 2))
	check(level.get_rooms().size() > before)
	check_eq(_regions(generator).size(), 1)
	await _check_every_room_is_walked(level)


func test_it_leads_around_a_room_s_static_body():
	var workshop := Workshop.new()
	var room := workshop.room(5)
	_add_crate(room, Vector3(5, 2, 5), Vector3(3, 2, 3))
	await _check_every_room_is_walked(_navigated(Workshop.generator([room])).generate(1))


func test_it_leads_through_an_arch_whose_collision_is_a_mesh():
	var workshop := Workshop.new()
	var faces := PackedVector3Array()
	for box in [
		[Vector3(0.3, 3, 0.2), -0.85, 0],
		[Vector3(0.3, 3, 0.2), 0.85, 0],
		[Vector3(2, 0.4, 0.2), 0, 2.5]
	]:
		var mesh := BoxMesh.new()
		mesh.size = box[0]
		faces += Transform3D(Basis.IDENTITY, Vector3(box[1], box[2], -0.9)) * mesh.get_faces()
	var arch := ConcavePolygonShape3D.new()
	arch.set_faces(faces)
	workshop.library.set_item_shapes(Workshop.PROP, [arch, Transform3D.IDENTITY])
	var room := workshop.room(5)
	var frames := workshop.layer(room, "Frames")
	for marker in room.find_children("*", "ConnectionMarker", true, false):
		var turn := frames.get_orthogonal_index_from_basis(marker.basis)
		frames.set_cell_item(frames.local_to_map(marker.position), Workshop.PROP, turn)
	await _check_every_room_is_walked(_navigated(Workshop.generator([room])).generate(1))


func test_an_agent_that_does_not_fit_gets_a_warning():
	var generator = _navigated(Rig.generator())
	generator.get_node("SpaceBuilder").agent_radius = 1.3
	expect_warning("navigation mesh")
	expect_warning("Lower agent_radius")
	check(generator.generate(1) != null)


func test_an_agent_of_no_size_is_refused_and_the_level_stays():
	var generator = _navigated(Rig.generator())
	var level = generator.generate(1)
	for property in ["agent_radius", "agent_height"]:
		expect_error("SpaceBuilder." + property)
		for value in [0.0, -1.0, NAN, INF]:
			generator.get_node("SpaceBuilder").set(property, value)
			check_eq(generator.generate(2), null)
			check_eq(generator.load_level(level.to_json()), null)
		generator.get_node("SpaceBuilder").set(property, 0.4)
	check_eq(generator.level, level)


func _navigated(generator):
	keep(generator).get_node("SpaceBuilder").build_navigation = true
	return generator


func _regions(generator):
	return generator.find_children("*", "NavigationRegion3D", true, false)


func _mesh(generator):
	check_eq(_regions(generator).size(), 1)
	var mesh = _regions(generator)[0].navigation_mesh
	return [mesh.vertices, mesh.polygons]


func _add_crate(room, place, size):
	var body := StaticBody3D.new()
	var shape := CollisionShape3D.new()
	shape.shape = BoxShape3D.new()
	shape.shape.size = size
	body.position = place
	body.add_child(shape)
	room.add_child(body)


func _check_every_room_is_walked(level):
	for spawn in level.get_spawns():
		if spawn.instance:
			spawn.instance.free()
	var walker = keep(Walker.new())
	check(await walker.await_map(level), "the map has the mesh")
	walker.global_position = level.cell_to_world(level.get_doors()[0].cells[0])
	for door in level.get_doors():
		if not check(walker.walk_to(door.position), "%s of %s is reached" % [door, level]):
			break
	walker.free()
