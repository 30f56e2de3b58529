extends "res://tests/test_case.gd"

const SCRIPT := "res://addons/undercroft/survey.gd"
const HALF_BUILDABLE := {
	start = "S",
	symbols = {S = {terminal = false}, entrance = {}, goal = {}, dragon = {}},
	rules =
	[
		{left = "1:S", right = "1:entrance => 2:goal"},
		{left = "1:S", right = "1:entrance => 2:dragon"},
	],
}


func _generator(data: Variant) -> UndercroftGenerator:
	var generator := UndercroftGenerator.new()
	generator.generate_on_ready = false
	var grammar := MissionGrammar.new()
	grammar.grammar = JSON.new()
	grammar.grammar.data = data
	generator.add_child(grammar)
	grammar.owner = generator
	return keep(generator)


func _save(root: Node) -> String:
	var scene := PackedScene.new()
	scene.pack(root)
	ResourceSaver.save(scene, "user://survey_test.tscn")
	return "user://survey_test.tscn"


## The exit code and the output.
func _command(arguments: Array) -> Array:
	var output := []
	var start := ["--headless", "--path", ProjectSettings.globalize_path("res://"), "-s", SCRIPT]
	var code := OS.execute(OS.get_executable_path(), start + ["--"] + arguments, output, true)
	return [code, output[0]]


func test_a_survey_fails_on_the_seeds_that_generate_fails_on():
	var generator := _generator(HALF_BUILDABLE)
	var survey := LevelSurvey.new()
	check(survey.begin(generator))
	survey.next_seed = 5
	survey.run(8)
	survey.run(4)
	check_eq([survey.get_seed_count(), survey.next_seed, generator.level], [12, 17, null])
	expect_error("dragon")
	var failed := range(5, 17).filter(func(n): return generator.generate(n) == null)
	check_eq(survey.get_failure_count(), failed.size())
	var findings: Dictionary = JSON.parse_string(survey.to_json())
	check_eq(findings.failures[0].seed, str(failed[0]))
	check_eq(findings.nodes, {"counts": [[2.0, 12.0]], "least": 2.0, "median": 2.0, "most": 2.0})
	check(findings.unused_rooms.any(func(room): return "boss" in room))
	check("%d failed like seed %d" % [failed.size(), failed[0]] in survey.get_summary())


func test_missions_alone_need_no_rooms_and_seeds_wrap():
	var survey := LevelSurvey.new()
	check(survey.begin_stages(_generator(HALF_BUILDABLE).get_child(0), null, null))
	survey.next_seed = 9223372036854775807
	survey.run(20)
	check(survey.get_summary().begins_with("20 of 20 seeds gave a mission"))


func test_misuse_is_an_error():
	var survey := LevelSurvey.new()
	expect_error("is null")
	check(not survey.begin(null))
	expect_error('"start" is missing')
	check(not survey.begin(_generator({})))
	expect_error("has not begun")
	survey.run(1)
	check_eq(survey.get_seed_count(), 0)
	survey.begin(_generator(HALF_BUILDABLE))
	expect_error("cannot run -1 seeds")
	survey.run(-1)


func test_the_command_tells_by_its_exit_code():
	var bare := UndercroftGenerator.new()
	var result := _command([_save(bare), "--seeds=5", "--json=user://survey_test.json"])
	bare.free()
	check(result[0] == 0 and "5 of 5 seeds gave a level" in result[1], str(result))
	check_eq(JSON.parse_string(FileAccess.get_file_as_string("user://survey_test.json")).seeds, 5)
	result = _command([_save(_generator(HALF_BUILDABLE)), "--seeds=20"])
	check(result[0] == 1 and "dragon" in result[1], str(result))
	result = _command(["tests/grammars/spends.json"])
	check(result[0] == 0 and "1000 of 1000 seeds gave a mission" in result[1], str(result))
	for arguments in [["res://nowhere.tscn"], ["a.json", "--seeds=many"]]:
		check_eq(_command(arguments)[0], 2)
