extends "res://tests/test_case.gd"

const Rig := preload("rig.gd")
const Flood := preload("flood.gd")

var _spaces := {}


func test_isaac_on_the_starter_kit():
	_sweep("isaac", Rig.STARTER)


func test_temple_on_the_starter_kit():
	_sweep("temple", Rig.STARTER)


func test_loops_on_the_starter_kit():
	_sweep("loops", Rig.STARTER)


func test_isaac_on_the_block_kit():
	_sweep("isaac", Rig.BLOCK)


func test_temple_on_the_block_kit():
	_sweep("temple", Rig.BLOCK)


func test_loops_on_the_block_kit():
	_sweep("loops", Rig.BLOCK)


func test_1000_seeds_of_each_grammar_pass_the_verifier_on_the_starter_kit():
	for grammar in Rig.SHIPPED:
		var survey := LevelSurvey.new()
		survey.begin(keep(Rig.generator(grammar)))
		survey.run(1000)
		check_eq([survey.get_seed_count(), survey.get_failure_count()], [1000, 0], grammar)


func test_the_flood_fill_finds_a_hole_a_blocked_door_and_a_missing_lock():
	var generator: UndercroftGenerator = keep(Rig.generator("temple", Rig.BLOCK))
	var door := generator.generate(1).get_doors()[0]
	var map: GridMap = Rig.maps(generator)[0]
	map.set_cell_item(door.cells[1] + Vector3i.DOWN, GridMap.INVALID_CELL_ITEM)
	check("opens on nothing" in str(_faults(generator)))
	for gate in generator.generate(1).get_doors():
		Rig.maps(generator)[0].set_cell_item(gate.cells[0], 0)
	check("rooms can be reached" in str(_faults(generator)))
	generator.generate(1)
	check_eq(_faults(generator), [])
	check("shut" in str(Flood.new(generator.level, Rig.maps(generator), _spaces, false).faults))


func _sweep(grammar: String, kit: String):
	var generator: UndercroftGenerator = keep(Rig.generator(grammar, kit))
	generator.get_node("RoomEvolver").spawn_scenes = {}
	for level_seed in 100:
		generator.get_node("SpaceBuilder").loop_chance = level_seed % 2
		if check(generator.generate(level_seed) != null, "seed %d" % level_seed):
			check_eq(_faults(generator), [], "seed %d" % level_seed)
	generator.clear()


func _faults(generator: UndercroftGenerator) -> Array:
	return Flood.new(generator.level, Rig.maps(generator), _spaces).faults
