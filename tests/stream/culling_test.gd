extends "res://tests/test_case.gd"
## What a RoomStreamer hides. The pictures are compared in `tests/pictures/`.

const Box := preload("../art/box.gd")
const Mission := preload("../judge/mission.gd")
const Rig := preload("../space/rig.gd")
const Stream := preload("rig.gd")


func test_rooms_are_hidden_from_inside_but_not_from_above_or_with_cull_off():
	var boxes := [Rig.pack(Box.room())]
	for made in [[Rig.scalable(50), Rig.STARTER], [Mission.grammar(Mission.LOCKED), boxes]]:
		var generator := Stream.generator(self, made[0], made[1])
		var level := generator.generate(1)
		var camera := Camera3D.new()
		generator.player.add_child(camera)
		generator.player.position = Stream.middle(level, level.get_start_room())
		camera.position.y = 1.6
		camera.rotation.y = PI / 4
		camera.fov = 30
		await Stream.settle(generator)
		var loaded := Stream.loaded(level)
		check(level.get_start_room().id in _shown(generator))
		check(_shown(generator).size() * 2 <= loaded.size(), str(_shown(generator)))
		camera.position.y = 30
		await Stream.settle(generator)
		check_eq(_shown(generator), loaded, "from above")
		camera.position.y = 1.6
		await Stream.settle(generator)
		generator.get_node("RoomStreamer").cull = false
		await Stream.settle(generator)
		check_eq(_shown(generator), loaded, "with cull off")
		generator.free()


func test_each_starter_room_is_closed_all_round():
	var generator := Stream.generator(self, Rig.scalable(100))
	var level := generator.generate(1)
	var camera: Camera3D = keep(Camera3D.new())
	camera.rotation.x = -PI / 2
	camera.fov = 20
	generator.player = camera
	var met := {}
	for room in level.get_rooms():
		if not met.has(room.scene):
			met[room.scene] = true
			camera.position = Stream.middle(level, room) + Vector3.UP
			await Stream.settle(generator, 2)
			check_eq(_shown(generator), [room.id], room.scene)


func test_what_the_game_hides_stays_hidden():
	var generator := Stream.generator(self, Rig.scalable(50))
	var level := generator.generate(1)
	var camera: Camera3D = keep(Camera3D.new())
	camera.position = level.get_start_position() + Vector3.UP
	await Stream.settle(generator)
	var nodes := level.get_spawns().map(func(it): return it.instance)
	nodes += level.get_rooms().map(func(it): return it.instance)
	nodes = nodes.filter(func(node): return node != null)
	check(nodes.all(func(node): return node.visible), "the streamer leaves `visible` alone")
	for node: Node3D in nodes:
		node.hide()
	camera.position.y += 30
	await Stream.settle(generator)
	check(not nodes.any(func(node): return node.visible))


func test_what_can_be_seen_through_hides_nothing():
	var changes := {
		"refraction_enabled": true,
		"proximity_fade_enabled": true,
		"distance_fade_mode": BaseMaterial3D.DISTANCE_FADE_PIXEL_DITHER,
		"cull_mode": BaseMaterial3D.CULL_FRONT,
		"visibility_range_begin": 5.0,
		"layers": 2,
	}
	var generator := Stream.generator(self, Mission.grammar(Mission.LOCKED), [Rig.pack(Box.room())])
	var camera := _look_at_the_floor(generator)
	camera.cull_mask = 1
	for property: String in changes:
		var level := generator.generate(1)
		await Stream.settle(generator)
		check_eq(_shown(generator), [level.get_start_room().id])
		var shell: CSGBox3D = level.get_start_room().instance.get_node("Shell")
		shell.material_override = StandardMaterial3D.new()
		(shell if property in shell else shell.material_override).set(property, changes[property])
		await Stream.settle(generator, 40)
		check_eq(_shown(generator), Stream.loaded(level), property)


func test_a_room_is_shown_while_something_of_it_may_be_seen():
	var generator := Stream.generator(self, Mission.grammar(Mission.LOCKED), [Rig.pack(Box.room())])
	var camera := _look_at_the_floor(generator)
	var far := generator.generate(1).get_room(2)
	var crate := AnimatableBody3D.new()
	crate.sync_to_physics = false
	crate.add_child(MeshInstance3D.new())
	crate.get_child(0).mesh = BoxMesh.new()
	var label := Label3D.new()
	label.no_depth_test = true
	await Stream.settle(generator)
	far.instance.add_child(crate)
	crate.position.y = 1
	await Stream.settle(generator, 2)
	check(far.id not in _shown(generator))
	crate.global_position = camera.global_position + Vector3.DOWN
	await Stream.settle(generator, 2)
	check(far.id in _shown(generator), "its crate has been pushed to the camera")
	crate.free()
	far.instance.add_child(label)
	await Stream.settle(generator, 2)
	check(far.id in _shown(generator), "its label is drawn over walls")


func _look_at_the_floor(generator: UndercroftGenerator) -> Camera3D:
	var camera: Camera3D = keep(Camera3D.new())
	camera.position = generator.generate(1).get_start_room().bounds.get_center()
	camera.rotation.x = -PI / 2
	camera.fov = 20
	return camera


func _shown(generator: UndercroftGenerator) -> Array:
	var folder := generator.get_node("SpaceBuilder/Level/Streamed")
	var is_shown := func(id: int) -> bool: return folder.get_node("Room%d" % id).visible
	return Stream.loaded(generator.level).filter(is_shown)
