extends "res://tests/test_case.gd"
## `is_guaranteed` and `strict`, in every way that a level can come about.

const Box := preload("../art/box.gd")
const Mission := preload("../judge/mission.gd")
const Rig := preload("../space/rig.gd")


func test_a_leak_is_told_of_after_every_call():
	var generator := _generator([_leaky()])
	expect_warning("leaky")
	var save := generator.generate(1).to_json()
	for way in [generator.generate.bind(2), generator.load_level.bind(save), _async.bind(generator)]:
		await way.call()
		check(not generator.level.is_guaranteed and "leaky" in str(generator.last_warnings))


func test_strict_refuses_it_and_keeps_the_level():
	var generator := _generator([_leaky()])
	expect_warning("leaky")
	var level := generator.generate(1)
	generator.get_node("SpaceBuilder").strict = true
	expect_error("strict")
	for way in [generator.generate.bind(2), generator.load_level.bind(level.to_json())]:
		check(way.call() == null and generator.level == level and "leaky" in generator.last_error)


func test_strict_takes_the_sound_room():
	var generator := _generator([_leaky(), Rig.pack(Box.room())])
	generator.get_node("SpaceBuilder").strict = true
	for level_seed in 5:
		check(generator.generate(level_seed).is_guaranteed)
		check_eq(generator.last_warnings, PackedStringArray())


func test_the_starter_kit_is_guaranteed():
	for grammar: String in Rig.ALL_SHIPPED:
		var generator: UndercroftGenerator = keep(Rig.generator(grammar))
		check(generator.generate(1).is_guaranteed, grammar)


func _generator(rooms: Array) -> UndercroftGenerator:
	return keep(Rig.generator(Mission.grammar(Mission.LOCKED), rooms))


func _leaky() -> PackedScene:
	var room := Box.room()
	Box.cut(room.get_node("Shell"), Vector3(2.8, 0, -4), 0, Vector2(1.4, 2.5))
	var scene := Rig.pack(room)
	scene.take_over_path("res://tests/modes/leaky.tscn")
	return scene


func _async(generator: UndercroftGenerator) -> void:
	generator.generate_async(3)
	await generator.generated
