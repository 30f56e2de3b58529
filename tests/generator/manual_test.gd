extends "res://tests/test_case.gd"
## Runs the examples of the README and of the guides to whole levels.

const Manual := preload("res://tests/manual.gd")
const Rig := preload("res://tests/space/rig.gd")
const RUN_TIME := "guides/load-at-run-time.md"


func _add(parent, child, title):
	child.name = title
	parent.add_child(child)
	return child


func _staged(generator):
	return keep(Rig.generator("isaac", Rig.STARTER, generator))


func test_the_readme_puts_the_player_in_the_start_room():
	var scene := Manual.instance("../README.md", 0)
	var player = _add(scene, Node3D.new(), "Player")
	player.position.y = 1000.0
	var level = keep(scene).get_child(1).level
	check_eq(level.get_room_at(player.global_position), level.get_start_room())


func test_the_first_dungeon_can_be_played_to_the_next_seed():
	var scene := Manual.instance("guides/first-dungeon.md", 1)
	var generator = _add(scene, Rig.generator("temple"), "UndercroftGenerator")
	generator.generate_on_ready = true
	var player = _add(scene, Manual.instance("guides/first-dungeon.md", 0), "Player")
	_add(player, CollisionShape3D.new(), "Shape").shape = CapsuleShape3D.new()
	var level = keep(scene).get_child(0).level
	await _walk(15)
	check(player.is_on_floor() and player.position.distance_to(level.get_start_position()) > 1.5)

	var walls = []
	for wall in level.get_spawns("breakable_wall"):
		var door = level.get_doors().filter(func(each): return each.rooms[1] == wall.room)[0]
		if door.lock_room < 0:
			walls.append(wall)
			await _run_at(player, level.cell_to_world(door.cells[0]), wall)
	check(walls and not walls.any(func(wall): return wall.instance), "walls break from outside")
	var locks = level.get_spawns("lock")
	await _visit(player, locks)
	check(locks and locks.all(func(lock): return lock.instance), "no lock opens without its key")
	await _visit(player, level.get_spawns("key") + locks)
	check(not locks.any(func(lock): return lock.instance), "the keys open every lock")
	await _visit(player, level.get_spawns("goal"))
	check_eq(generator.level.seed, 1)
	check_eq(generator.level.get_room_at(player.position), generator.level.get_start_room())


func _walk(frames):
	Input.action_press("ui_up")
	for frame in frames:
		await get_tree().physics_frame
	Input.action_release("ui_up")


func _run_at(player, from, spawn):
	player.look_at_from_position(from + Vector3.UP, spawn.transform.origin + Vector3.UP)
	await _walk(30)


func _visit(player, spawns):
	for spawn in spawns:
		player.position = spawn.transform.origin + Vector3.UP
		for frame in 3:
			await get_tree().physics_frame


func test_by_stages():
	var generator = _staged(Manual.instance(RUN_TIME, 0))
	check_eq(generator.by_stages(7).to_json(), generator.generate(7).to_json())


func test_the_progress_bar():
	var bar := Manual.instance(RUN_TIME, 1)
	bar.generator = keep(Rig.bare())
	keep(bar).descend(3)
	check(bar.visible)
	await bar.generator.generated
	check_eq([bar.visible, bar.ratio, bar.generator.level.seed], [false, 1.0, 3])


func test_save_and_restore():
	var generator = _staged(Manual.instance(RUN_TIME, 2))
	generator.generate(4)
	generator.reroll_room(generator.level.get_spawns("enemy")[0].room, 9)
	var spawns = generator.level.get_spawns().map(str)
	generator.save()
	generator.generate(5)
	check(generator.restore())
	check_eq(generator.level.get_spawns().map(str), spawns)


func test_a_room_with_no_weight_is_not_drawn_and_still_loads():
	var generator: UndercroftGenerator = keep(Rig.generator())
	var builder = generator.get_node("SpaceBuilder")
	var hall = builder.rooms.filter(func(room): return "/hall." in room.resource_path)[0]
	var has_hall := func(level): return "user://hall.tscn" in level.to_json()
	var saves := []
	for weight in [1000.0, 0.0]:
		var room = hall.instantiate()
		room.weight = weight
		var copy := Rig.pack(room)
		copy.take_over_path("user://hall.tscn")
		var rooms = builder.rooms.filter(func(each): return each.resource_path.begins_with("res:"))
		builder.rooms.assign(rooms + [copy])
		check_eq(has_hall.call(generator.generate(1)), weight > 0.0)
		saves.append(generator.level.to_json())
	check(has_hall.call(generator.load_level(saves[0])))


func test_the_side_view_example():
	var extender := Manual.instance("guides/side-view.md", 0)
	extender.position = Vector2(500, -300)
	extender.player = keep(Node2D.new())
	keep(extender).next_level(2)
	var start = extender.level.get_spawns().filter(func(spawn): return spawn.kind == "start")[0]
	check_eq(extender.player.position, start.instance.global_position)
