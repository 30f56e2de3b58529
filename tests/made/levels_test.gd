extends "res://tests/test_case.gd"
## Levels whose rooms a style makes, alone and among authored rooms.

const Agreement := preload("../modes/agreement.gd")
const Judge := preload("../judge/judge.gd")
const Made := preload("rig.gd")
const Playthrough := preload("../judge/playthrough.gd")
const Rig := preload("../space/rig.gd")


func test_a_style_alone_gives_guaranteed_levels_that_pass_the_judge():
	for pair in [["halls", "cycles"], ["caves", "isaac"], ["cells", "loops"]]:
		var generator: UndercroftGenerator = keep(Made.generator(pair[1], Made.style(pair[0])))
		generator.get_node("SpaceBuilder").strict = true
		check_eq(generator.get_node("SpaceBuilder").validate(), PackedStringArray())
		var level := generator.generate(1)
		if not check(level != null, generator.last_error):
			return
		check(level.is_guaranteed)
		check(PackedStringArray() not in Made.plans(level), "every room has a plan")
		check(level.get_spawns().any(func(it): return it.kind == "enemy"), "rooms have profiles")
		check_eq(await Judge.new().faults(generator), [], str(pair))
		generator.free()


func test_ragged_rooms_take_up_only_the_cells_of_their_plans():
	var generator: UndercroftGenerator = keep(Made.generator("isaac", Made.style("caves")))
	for level_seed in 8:
		check(generator.generate(level_seed) != null, generator.last_error)


func test_a_plan_makes_the_room_again():
	var style := Made.style()
	var level: GeneratedLevel = keep(Made.generator("isaac", style)).generate(2)
	for room in level.get_rooms():
		var volume: RoomVolume = keep(style.make_room(room.plan))
		check_eq(volume.find_children("*", "ConnectionMarker").size(), room.neighbors.size())


func test_an_authored_boss_stands_among_made_rooms():
	var style := Made.style()
	style.weight = 0.0
	var generator: UndercroftGenerator = keep(Made.generator("temple", style, ["boss_hall"]))
	var level := generator.generate(3)
	check(level.is_guaranteed, str(generator.last_warnings))
	for room in level.get_rooms():
		check_eq(room.plan.is_empty(), room.symbol == "boss", room.scene)
	check_eq(await Judge.new().faults(generator), [])


func test_two_authored_rooms_get_made_corridors():
	var grammar := {
		"start": "Start",
		"symbols": {"Start": {"terminal": false}, "entrance": {}, "treasure": {}},
		"rules": [{"left": "1:Start", "right": "1:entrance => 2:treasure"}],
	}
	var style := Made.style()
	style.symbols = ["shop"]
	var generator: UndercroftGenerator = keep(Made.generator(grammar, style, ["entrance", "vault"]))
	generator.get_node("SpaceBuilder").corridor_chance = 1.0
	var made := generator.generate(0).get_rooms().filter(func(it): return not it.plan.is_empty())
	check_eq(made.map(func(it): return it.role), [RoomVolume.ROLE_CORRIDOR])


func test_async_and_build_give_the_level_of_generate():
	var generator: UndercroftGenerator = keep(Made.generator("cycles"))
	var builder: SpaceBuilder = generator.get_node("SpaceBuilder")
	builder.build_navigation = true
	var plans := Made.plans(generator.generate(5))
	var wanted := Rig.snapshot(generator)
	generator.generate(6)
	generator.generate_async(5)
	await generator.generated
	check(Rig.snapshot(generator) == wanted)
	check_eq(Made.plans(builder.build(generator.get_node("MissionGrammar").generate(5), 5)), plans)


func test_a_level_grows_and_is_saved():
	var rooms := ["chamber"]
	var generator: UndercroftGenerator = keep(Made.generator("deferred", Made.style(), rooms))
	var twin: UndercroftGenerator = keep(Made.generator("isaac", Made.style("caves"), rooms))
	var level := generator.generate(1)
	var before := Made.plans(level)
	for resolve_seed in 4:
		for node in level.mission.get_deferred():
			check(generator.resolve(node, resolve_seed), generator.last_error)
	check(level.get_rooms().size() > before.size() and level.is_guaranteed)
	check_eq(Made.plans(level).slice(0, before.size()), before)
	check_eq(Agreement.new(twin).faults(generator, {}), [])
	check_eq(twin.level.get_hash(), level.get_hash(), "other shapes open the same level")


func test_a_streamed_level_is_played_to_its_goal():
	var generator: UndercroftGenerator = Made.generator("cycles")
	generator.add_child(RoomStreamer.new(), true)
	generator.player = Node3D.new()
	generator.add_child(generator.player)
	keep(generator).generate(4)
	check_eq(await Playthrough.new().faults(generator), [])


func test_the_survey_makes_rooms_too():
	var survey := LevelSurvey.new()
	check(survey.begin(keep(Made.generator("deferred"))), survey.last_error)
	survey.run(8)
	var report: Dictionary = JSON.parse_string(survey.to_json())
	check_eq([report.seeds, report.failed, report.unused_rooms], [8.0, 0.0, []])
	check(report.rooms.least > 1)


func test_a_changed_style_counts_at_once():
	var style := Made.style()
	var generator: UndercroftGenerator = keep(Made.generator("isaac", style))
	var before := Made.plans(generator.generate(1))
	style.shapes = Rig.json({"rooms": [{"plan": ["....", "....", "...."]}]})
	check(Made.plans(generator.generate(1)) != before)
	style.shapes.data.rooms[0].plan[0] = "....q"
	check('the connection "q" has no rule' in generator.get_node("SpaceBuilder").validate()[0])


func test_each_fault_of_a_style_is_named():
	var faults := {
		"styles[0] is empty": func(_style, builder): builder.styles[0] = null,
		"its weight is -1": func(style, _builder): style.weight = -1.0,
		"its profiles is empty": func(style, _builder): style.profiles.append(null),
		"agent_radius": func(_style, builder): builder.agent_radius = 1.5,
		"No room stands for": func(style, _builder): style.symbols = ["boss"],
	}
	for words: String in faults:
		var builder: SpaceBuilder = keep(Made.generator("isaac")).get_node("SpaceBuilder")
		faults[words].call(builder.styles[0], builder)
		check(words in "".join(builder.validate()), "%s: %s" % [words, builder.validate()])


func test_a_level_that_was_saved_by_an_earlier_release_opens():
	var json := FileAccess.get_file_as_string("res://tests/made/saved_level.json")
	var style := Made.style("cells")
	var level: GeneratedLevel = keep(Made.generator("isaac", style, ["boss_hall"])).load_level(json)
	check(level.is_guaranteed)
	var saved: Array = JSON.parse_string(json).made.map(func(it): return PackedStringArray(it.plan))
	check_eq(Made.plans(level).filter(func(plan): return not plan.is_empty()), saved)


func test_a_save_is_repaired_with_made_corridors():
	var style := Made.style()
	style.weight = 0.0
	var json: String = keep(Made.generator("loops", style, ["chamber"])).generate(1).to_json()
	var generator: UndercroftGenerator = keep(Made.generator("loops", style, ["colonnade", "hall"]))
	expect_warning("has changed or is gone")
	expect_warning("is no longer free")
	var level := generator.load_level(json)
	check(level.is_guaranteed and "spare" in level.to_json())
	check_eq(generator.load_level(level.to_json()).get_hash(), level.get_hash())


func test_a_save_needs_its_style():
	var json: String = keep(Made.generator("isaac")).generate(1).to_json()
	expect_error("which is not in SpaceBuilder.styles")
	check_eq(keep(Rig.generator()).load_level(json), null)
