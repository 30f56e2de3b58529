extends "res://tests/test_case.gd"
## Runs the examples of the manual, as they stand in its pages.

const Manual := preload("res://tests/manual.gd")
const Rig := preload("res://tests/space/rig.gd")
const REACT := "guides/react-to-the-player.md"


## Gives a generator the children that the editor would, and a grammar.
func _staged(generator: UndercroftGenerator, grammar: String) -> UndercroftGenerator:
	return keep(Rig.generator(JSON.parse_string(grammar), Rig.STARTER, generator))


func _reacting(index: int) -> UndercroftGenerator:
	return _staged(Manual.instance(REACT, index), Manual.blocks(REACT, "json")[0])


func test_the_guides_grammars_give_levels_and_use_every_rule():
	var grammars := Manual.blocks("guides/write-a-grammar.md", "json")
	grammars += Manual.blocks("guides/cycles.md", "json")
	grammars += Manual.blocks("guides/draw-a-level.md", "json")
	check_eq(grammars.size(), 4)
	for grammar in grammars:
		var survey := LevelSurvey.new()
		survey.begin(_staged(UndercroftGenerator.new(), grammar))
		survey.run(30)
		var findings: Dictionary = JSON.parse_string(survey.to_json())
		check_eq([findings.seeds, findings.failures, findings.unused_rules], [30.0, [], []])
	var describer = keep(Manual.instance("guides/write-a-grammar.md", 0))
	describer.load_file("res://tests/grammars/spends.json")
	check("lock needs 'key'" in describer.describe(1))


func test_the_survey_example():
	var generator := Manual.instance("guides/survey.md", 0)
	check(_staged(generator, Manual.blocks(REACT, "json")[0]).is_reliable(10))


func test_registers():
	var generator := _reacting(0)
	var bosses := {}
	for health in [0.0, 1.0]:
		bosses[health] = 0
		for floor_seed in 8:
			generator.next_floor(health, floor_seed)
			bosses[health] += generator.level.mission.find_nodes("boss").size()
	check(bosses[0.0] == 0 and bosses[1.0] > 5, str(bosses))


func test_deferred_symbols():
	for case in [[1.0, "boss"], [0.2, "shop"]]:
		var generator := _reacting(1)
		generator.health = case[0]
		var level := generator.generate(3)
		var wing := level.mission.get_deferred()[0]
		var before := level.get_rooms().map(func(room): return [room.scene, room.transform])
		check_eq(level.get_room_of_node(wing), null)
		var room := level.get_room_of_node(level.mission.get_parents(wing)[0])
		generator.player = keep(Node3D.new())
		generator.player.position = level.cell_to_world(room.get_walkable_cells()[0])
		await generator.room_entered
		await get_tree().process_frame
		check_eq(level.get_room_of_node(wing).symbol, case[1])
		var after := level.get_rooms().map(func(each): return [each.scene, each.transform])
		check(after.size() > before.size() and after.slice(0, before.size()) == before)


func test_side_missions():
	FileAccess.open("user://vault.json", FileAccess.WRITE).store_string(
		Manual.blocks(REACT, "json")[1]
	)
	var generator := _reacting(2)
	check_eq(generator.generate_with_vault(5).symbol, "treasure")
	var mission := generator.level.mission
	check_eq(mission.get_needs(mission.get_locks()[0]), "side1:key")
