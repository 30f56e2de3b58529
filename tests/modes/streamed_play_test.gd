extends "res://tests/test_case.gd"
## Streamed levels, played to the goal with a save half way. `UNDERCROFT_LEVELS` sets how many.

const Playthrough := preload("../judge/playthrough.gd")
const Rig := preload("../space/rig.gd")
const Stream := preload("../stream/rig.gd")


func test_the_starter_kit():
	await _play(Rig.STARTER)


func test_the_scene_kit():
	await _play(Rig.scene_kit())


func test_a_lock_with_no_collision_is_caught():
	var generator := Stream.generator(self, "temple")
	generator.get_node("RoomEvolver").spawn_scenes.lock = Rig.pack(Node3D.new())
	generator.generate(1)
	var faults := str(await Playthrough.new().faults(generator))
	check("passes the shut lock" in faults, faults)


func _play(kit: Variant) -> void:
	var generator := Stream.generator(self, "temple", kit)
	generator.get_node("RoomEvolver").spawn_scenes = load(Rig.STARTER).get_meta("spawn_scenes")
	generator.get_node("SpaceBuilder").door_scenes = load(Rig.STARTER).get_meta("door_scenes")
	var judge := Playthrough.new()
	for level_seed in maxi(int(OS.get_environment("UNDERCROFT_LEVELS")), 2):
		generator.get_node("MissionGrammar").grammar = Rig.json(["temple", "cycles"][level_seed % 2])
		generator.get_node("RoomStreamer").load_distance = [5, 1, 2][level_seed % 3]
		generator.generate(level_seed)
		check_eq(await judge.faults(generator), [], "seed %d" % level_seed)
	check(judge.tried > 0, "some locks were tried")
