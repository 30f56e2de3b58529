extends "res://tests/test_case.gd"
## Files that release 0.1.0 wrote open as they did. Like any test, each fails on a warning.

const Record := preload("record.gd")
const Mission := preload("../judge/mission.gd")
const Scenes := preload("../side_view/scenes.gd")

var _records: Dictionary = Record.read("records.json")


func test_saves_on_the_starter_kit():
	var used := {}
	for save: String in _records:
		if save.begins_with("starter_") and _opens(save):
			used.merge(Record.read("saves/%s.json" % save).scenes)
	var rooms: Array = Record.read("paths.json").filter(func(it): return "starter/rooms/" in it)
	check_eq(used.size(), rooms.size(), "the saves use every starter room")


func test_a_save_on_copies_of_starter_rooms_and_the_template():
	_opens("copies")


func test_a_save_on_the_block_kit():
	_opens("block")


func test_a_save_on_centred_walls_in_a_ring():
	_opens("ring")


func test_a_save_on_small_cubes():
	_opens("cubes")


func test_a_saved_level_still_grows():
	var generator: UndercroftGenerator = keep(Record.generator("starter"))
	var level := Record.open(generator, "starter_deferred")
	var places := level.get_rooms().map(func(room): return room.transform)
	var deferred := level.mission.get_deferred()
	check_eq(deferred.size(), 3)
	for node in deferred:
		check(generator.resolve(node, 1), generator.last_error)
	var grown := level.get_rooms().map(func(room): return room.transform)
	check(grown.size() > places.size(), "it has new rooms")
	check_eq(grown.slice(0, places.size()), places)


func test_side_view_saves():
	for type: String in Record.SIDE_SAVES:
		var generator: Node2D = keep(Scenes.idle(type))
		if check(
			generator.load_level(FileAccess.get_file_as_string(Record.SIDE_SAVES[type])) != null
		):
			_compare(Record.of_side_level(generator), type)


func test_profiles_keep_their_values():
	var properties := Record.stored_properties("EncounterProfile")
	var found := {}
	for profile: EncounterProfile in Record.all_in("profiles", "tres"):
		found[profile.resource_path.get_file()] = Record.of_object(profile, properties)
	_compare(found, "profiles")


func test_grammars_make_levels():
	for grammar: JSON in Record.all_in("grammars", "json"):
		_makes_levels(Record.generator("starter", grammar.data), grammar.resource_path)


func test_room_scenes_make_levels():
	for kit: String in ["copies", "block"]:
		_makes_levels(Record.generator(kit, Mission.grammar(Mission.LOCKED)), kit)


func _opens(save: String) -> bool:
	var generator: UndercroftGenerator = keep(Record.generator(save))
	var level := Record.open(generator, save)
	if not check(level != null, "%s: %s" % [save, generator.last_error]):
		return false
	_compare(Record.of_level(generator), save)
	# A game that saves again must get the same level back, too.
	if check(generator.load_level(level.to_json()) != null, generator.last_error):
		_compare(Record.of_level(generator), save)
	generator.clear()
	return true


## Reports only the first difference, since one that is shifted moves all after it.
func _compare(found: Dictionary, title: String) -> void:
	for key: String in _records[title].merged(found):
		if not check_eq(found.get(key), _records[title].get(key), "%s, %s" % [title, key]):
			return


func _makes_levels(generator: UndercroftGenerator, title: String) -> void:
	keep(generator)
	for level_seed in 5:
		check(generator.generate(level_seed) != null, "%s: %s" % [title, generator.last_error])
	generator.clear()
