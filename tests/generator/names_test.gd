extends "res://tests/test_case.gd"
## A name that matches nothing gets a warning, and a grammar reads the same in every way.

const Rig := preload("../space/rig.gd")
const Workshop := preload("../space/workshop.gd")


func test_each_slip_is_named_once_with_the_nearest_name():
	var rooms := [Workshop.new().room(), Workshop.new().room()]
	rooms[0].tags = ["combat", "dark, wet"]
	rooms[1].symbols = ["normal, goal", "Entrance", "another_grammar_s"]
	var generator: UndercroftGenerator = keep(Workshop.generator(rooms))
	generator.get_node("MissionGrammar").registers = {"hard": 2}
	generator.get_node("SpaceBuilder").registers = {"combot": 2}
	generator.get_node("SpaceBuilder").item_roles = {"Porp": "decor"}
	generator.get_node("RoomEvolver").spawn_scenes = {"Lock": null, "enemy/ambsh": null}
	var parts := [
		'registers["hard"] has no effect, since no rule has that tag',
		'"combot"] has no effect, since no room has that tag. Did you mean "combat"?',
		'its tag "combat" matches nothing. Did you mean "combot"?',
		'tag "dark, wet" matches nothing. Give each tag',
		'symbol "normal, goal" matches nothing. Give each symbol',
		'symbol "Entrance" matches nothing. Did you mean "entrance"?',
		'Did you mean "prop"?',
		'Did you mean "lock"?',
		'Did you mean "enemy/ambush"?',
	]
	parts.map(expect_warning)
	for level_seed in 2:
		check(generator.generate(level_seed) != null)
		check_eq(generator.last_warnings.size(), parts.size(), str(generator.last_warnings))


func test_a_grammar_reads_the_same_from_a_path_and_as_a_resource():
	var plain := JSON.stringify(Workshop.GRAMMAR)
	var texts := {
		"comma": plain.replace('"normal":{}', '"normal":{},').to_utf8_buffer(),
		"comment": plain.replace('"start"', '// 鍵\n/* } */ "start"').to_utf8_buffer(),
		"twice": plain.replace('"goal":{}', '"goal": {"gate": true}, "goal": {}').to_utf8_buffer(),
		"wide": PackedByteArray([0xff, 0xfe]) + plain.to_utf16_buffer(),
	}
	var grammar: MissionGrammar = keep(MissionGrammar.new())
	grammar.grammar = Rig.json(Workshop.GRAMMAR)
	var wanted := grammar.generate(1).to_json()
	expect_warning("the key symbols.goal is there twice")
	for title: String in texts:
		var path := "user://grammar_%s.json" % title
		FileAccess.open(path, FileAccess.WRITE).store_buffer(texts[title])
		for as_resource in [false, true]:
			if as_resource:
				grammar.grammar = load(path)
			else:
				check(grammar.load_file(path), grammar.last_error)
			check_eq(grammar.generate(1).to_json(), wanted, title)
			check_eq(grammar.validate().size(), int(title == "twice"), title)
