extends "res://tests/test_case.gd"
## The base of tests that put levels before the judge.

const Judge := preload("judge.gd")
const Mission := preload("mission.gd")
const Rig := preload("../space/rig.gd")
const LOCK := preload("res://addons/undercroft/starter/spawns/lock.tscn")


## A generator in the tree, for a kit's path or its scenes. Its locks are the starter kit's.
func generator_of(kit: Variant, mission := Mission.LOCKED) -> UndercroftGenerator:
	var generator: UndercroftGenerator = keep(Rig.generator(Mission.grammar(mission), kit))
	generator.get_node("RoomEvolver").spawn_scenes = {"lock": LOCK}
	return generator


## Checks that the judge passes 20 seeds, the odd ones with every shortcut. Stops at the first that
## fails. Returns how often each scene and each kind of spawn was used, or nothing if one failed.
func sweep(generator: UndercroftGenerator, judge := Judge.new()) -> Dictionary:
	var used := {}
	for level_seed in 20:
		generator.get_node("SpaceBuilder").loop_chance = level_seed % 2
		var level := generator.generate(level_seed)
		var title := "seed %d" % level_seed
		if not check(level != null, "%s: %s" % [title, generator.last_error]):
			return {}
		if not check_eq(await judge.faults(generator), [], title):
			return {}
		check(level.get_goal_room().id in judge.guarded, title + ": a lock guards the goal")
		var scenes := level.get_rooms().map(func(room): return room.scene.get_file().get_basename())
		for thing: String in scenes + level.get_spawns().map(func(spawn): return spawn.kind):
			used[thing] = used.get(thing, 0) + 1
	check("enemy" in used, "the levels have enemies")
	return used


func add_box(middle: Vector3, size: Vector3) -> StaticBody3D:
	var shape := BoxShape3D.new()
	shape.size = size
	return add_body(middle, shape)


func add_body(at: Vector3, shape: Shape3D) -> StaticBody3D:
	var body := StaticBody3D.new()
	body.position = at
	body.add_child(CollisionShape3D.new(), true)
	body.get_child(0).shape = shape
	return keep(body)
