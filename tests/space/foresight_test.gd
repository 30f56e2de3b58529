extends "res://tests/test_case.gd"
## What the builder knows of a kit before it makes a level, and which rooms it then avoids.

const Rig := preload("rig.gd")
const Workshop := preload("workshop.gd")

var shop := Workshop.new()


func test_validate_tells_of_cycles_that_the_rooms_cannot_close():
	var ring := Workshop.GRAMMAR.duplicate(true)
	ring.rules[0].right = "1:entrance => 2:normal => 3:goal, 1 => 3"
	var generator: UndercroftGenerator = keep(Rig.generator(ring, [Rig.pack(shop.room())]))
	var builder: SpaceBuilder = generator.get_node("SpaceBuilder")
	check("cannot close" in " ".join(builder.validate()), str(builder.validate()))
	ring.rules[0].right = "1:entrance => 2:normal => 3:goal, 1 => 4:normal => 3"
	generator.get_node("MissionGrammar").grammar = Rig.json(ring)
	check_eq(builder.validate(), PackedStringArray(), "four square rooms make a ring")


func test_the_default_grammar_builds_on_one_storey():
	var generator: UndercroftGenerator = keep(Rig.generator("cycles"))
	generator.get_node("SpaceBuilder").max_storeys = 1
	check_eq(generator.get_node("SpaceBuilder").validate(), PackedStringArray())
	check(generator.generate(1) != null, generator.last_error)


func test_strict_leaves_out_a_doubtful_room_that_the_survey_names_otherwise():
	var sound := Rig.pack(shop.room())
	shop.library = shop.make_library()
	for id in shop.library.get_item_list():
		shop.library.set_item_shapes(id, [])
	var ghost := Rig.pack(shop.room())
	ghost.resource_path = "res://ghost.tscn"
	var generator: UndercroftGenerator = keep(Rig.generator(Workshop.GRAMMAR, [sound, ghost]))
	var loose := _findings(generator)
	check_eq([loose.failed, loose.not_guaranteed], [0.0, 4.0])
	check("ghost" in loose.doubts[0].message, str(loose.doubts))
	generator.get_node("SpaceBuilder").strict = true
	var strict := _findings(generator)
	check_eq([strict.failed, strict.not_guaranteed], [0.0, 0.0], str(strict.failures))
	check_eq(strict.unused_rooms, ["res://ghost.tscn"])


func _findings(generator: UndercroftGenerator) -> Dictionary:
	var survey := LevelSurvey.new()
	check(survey.begin(generator), survey.last_error)
	survey.run(4)
	return JSON.parse_string(survey.to_json())
