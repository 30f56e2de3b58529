extends "res://tests/test_case.gd"

const GRAMMARS := "res://addons/undercroft/grammars/"
const FILE := "user://grammar_test.json"


func _node(data: Variant = null) -> MissionGrammar:
	var node: MissionGrammar = keep(MissionGrammar.new())
	if data != null:
		node.grammar = JSON.new()
		node.grammar.data = data
	return node


func _one_rule(right: String) -> Dictionary:
	return {
		start = "S",
		symbols = {S = {terminal = false}, a = {}, key = {grants = "k"}, lock = {needs = "k"}},
		rules = [{name = "Only", left = "1:S", right = right}],
	}


func _write(bytes: PackedByteArray) -> String:
	FileAccess.open(FILE, FileAccess.WRITE).store_buffer(bytes)
	return FILE


func _refuses(node: MissionGrammar, part: String) -> void:
	expect_error(part)
	check_eq(node.generate(1), null)
	check(part in node.last_error, node.last_error)


func test_an_empty_grammar_is_the_starter():
	var node := _node()
	var bare := node.generate(7).to_json()
	node.grammar = load(GRAMMARS + "isaac.json")
	check_eq(node.generate(7).to_json(), bare)
	check(node.generate(8).to_json() != bare)
	check_eq(node.validate(), PackedStringArray())
	check_eq(node.last_error, "")


func test_a_resource_a_file_and_reordered_data_give_one_mission():
	for file in ["isaac.json", "temple.json", "loops.json"]:
		var resource := _node()
		resource.grammar = load(GRAMMARS + file)
		var loaded := _node()
		check(loaded.load_file(GRAMMARS + file))
		var sorted := _node(JSON.parse_string(JSON.stringify(resource.grammar.data)))
		for seed_value in [0, -5, 9223372036854775807]:
			var want := resource.generate(seed_value).to_json()
			check_eq(loaded.generate(seed_value).to_json(), want)
			check_eq(sorted.generate(seed_value).to_json(), want)


func test_a_file_loads_however_it_was_saved():
	var text := FileAccess.get_file_as_string(GRAMMARS + "isaac.json").replace("shop", "商店")
	var node := _node(JSON.parse_string(text))
	var want := range(20).map(func(n): return node.generate(n).to_json())
	var windows := text.replace("\n", "\r\n")
	var big_endian := windows.to_utf16_buffer()
	for at in range(0, big_endian.size(), 2):
		big_endian.encode_u16(at, big_endian[at] << 8 | big_endian[at + 1])
	for bytes in [
		windows.to_utf8_buffer(),
		PackedByteArray([0xEF, 0xBB, 0xBF]) + text.to_utf8_buffer(),
		PackedByteArray([0xFF, 0xFE]) + windows.to_utf16_buffer(),
		PackedByteArray([0xFE, 0xFF]) + big_endian,
		text.to_utf16_buffer(),
	]:
		node.grammar = null
		check(node.load_file(_write(bytes)), node.last_error)
		check_eq(range(20).map(func(n): return node.generate(n).to_json()), want)


func test_a_bad_file_is_named_and_the_grammar_stays():
	var node := _node(_one_rule("1:a"))
	var before := node.grammar
	var huge := PackedByteArray()
	huge.resize(16 * 1024 * 1024 + 1)
	var files := {
		"line 2, column 11": '{\n "start": }'.to_utf8_buffer(),
		"line 1 is not valid UTF-8": PackedByteArray([0x7B, 0x22, 0xE9, 0x22]),
		"limit of 16 MB": huge,
		'"Only": IsolatedNode': JSON.stringify(_one_rule("1:a, 2:a")).to_utf8_buffer(),
	}
	for part: String in files:
		expect_error(part)
		check(not node.load_file(_write(files[part])))
		check(part in node.last_error and FILE in node.last_error, node.last_error)
	expect_error("does not exist")
	check(not node.load_file("res://nowhere.json"))
	check_eq(node.grammar, before)


func test_validate_lists_every_fault_and_logs_nothing():
	var node := _node(_one_rule("1:a => 2:kye, 3:a"))
	node.registers = {fight = -1}
	var faults := node.validate()
	check_eq(faults.size(), 3, str(faults))
	check('Did you mean "key"?' in faults[0] and "IsolatedNode" in faults[1])
	check('"fight"' in faults[2])
	check("cannot be won" in _node(_one_rule("1:a => 2:lock => 3:key")).validate()[0])


func test_data_changed_in_place_is_read_again():
	var node := _node(_one_rule("1:a"))
	check_eq(node.generate(0).get_node_count(), 1)
	node.grammar.data.rules[0].right = "1:a => 2:a"
	node.grammar.data.rules[0].tags = PackedStringArray(["any"])
	check_eq(node.generate(0).get_node_count(), 2)
	node.grammar.data.rules[0].weight = NAN
	_refuses(node, '"weight" must be a number')
	node.grammar.data.rules[0].weight = 2
	check(node.generate(0) != null and node.last_error == "")


func test_a_resource_that_holds_no_grammar_is_refused():
	var node := _node()
	node.grammar = JSON.new()
	_refuses(node, "the JSON resource is empty")
	node.grammar.parse('{\n"start" 1}')
	_refuses(node, "not valid JSON at line 2")
	_refuses(_node({start = Vector2.ONE}), "which JSON cannot")
	var endless := {}
	endless.rules = endless
	_refuses(_node(endless), "nested more than")
	endless.clear()
	node = _node()
	node.side_grammars = [null]
	_refuses(node, "side_grammars[0] is empty")


func test_the_graph_answers_queries():
	var mission := _node(_one_rule("1:a => 2:key -> 4:lock, 1 => 3:key -> 4")).generate(0)
	check_eq([mission.get_root(), mission.get_goal(), mission.get_node_count()], [0, 2, 4])
	check_eq(mission.get_order(), PackedInt32Array([0, 1, 3, 2]))
	check_eq(mission.get_locks(), PackedInt32Array([2]))
	check_eq(mission.find_nodes("key"), PackedInt32Array([1, 3]))
	check_eq([mission.get_keys(2), mission.get_keys_needed(2)], [PackedInt32Array([1, 3]), 2])
	check_eq(mission.get_parents(2), mission.get_children(0))
	check_eq(
		[mission.get_symbol(2), mission.get_needs(2), mission.get_grants(1)], ["lock", "k", "k"]
	)
	check_eq([mission.is_gate(2), mission.is_gate(1), mission.get_progress(1)], [true, false, 0.5])
	check({"from": 1, "to": 2, "kind": "loose"} in mission.get_edges())
	check_eq(JSON.parse_string(mission.to_json()).nodes[0], {"id": 0.0, "symbol": "a"})
	expect_error("no node 4")
	check_eq(mission.get_symbol(4), "")


func test_resolve_grows_a_copy():
	var node := _node()
	node.grammar = load("res://tests/grammars/deferred.json")
	node.registers = {rest = 0, deeper = 0.0}
	var mission := node.generate(0)
	var wing := mission.find_nodes("Wing")[0]
	var grown := node.resolve(mission, wing, 0)
	check_eq([mission.get_deferred().size(), grown.get_deferred().size()], [3, 2])
	check_eq(grown.get_symbol(grown.get_children(wing)[0]), "bomb")
	for case in [
		[grown, wing, "not a deferred node"], [grown, -1, "no node -1"], [null, 0, "null"]
	]:
		expect_error(case[2])
		check_eq(node.resolve(case[0], case[1], 0), null)


func test_a_scene_keeps_its_grammars_and_loads_on_a_thread():
	var node := _node()
	node.grammar = load(GRAMMARS + "temple.json")
	node.side_grammars = [load("res://tests/grammars/side_quest.json")]
	var scene := PackedScene.new()
	scene.pack(node)
	ResourceSaver.save(scene, "user://grammar_test.tscn")
	ResourceLoader.load_threaded_request("user://grammar_test.tscn")
	var copy = keep(ResourceLoader.load_threaded_get("user://grammar_test.tscn").instantiate())
	var mission: MissionGraph = copy.generate(3)
	check_eq(mission.to_json(), node.generate(3).to_json())
	check_eq(mission.get_side(mission.get_node_count() - 1), 1)
