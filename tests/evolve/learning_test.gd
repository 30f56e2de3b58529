extends "res://tests/evolve/evolve_case.gd"
## RoomEvolver.learn_profile.

@onready var evolver: RoomEvolver = keep(RoomEvolver.new())


func test_six_layouts_teach_a_profile_for_an_unseen_room() -> void:
	var examples: Array[Dictionary] = []
	for room_name in ["hall", "crypt", "narrow", "trunk", "gauntlet", "library"]:
		var room := starter_room(room_name, "trapped_corridor")
		examples.append({"room": room, "layout": evolver.evolve_room(room, 1)})
		room.profile = null
	var learnt := evolver.learn_profile(examples)
	check_eq([learnt.trap, learnt.max_enemies, learnt.max_objects], [1.0, 1, 4])
	check(learnt.get_meta("summary").begins_with("Found trap 1"), learnt.get_meta("summary"))
	check(learnt.get_meta("explained") > 0.8)
	var hidden := starter_room("colonnade", "trapped_corridor")
	var taught := starter_room("colonnade")
	taught.profile = learnt
	var totals := [0.0, 0.0]
	for room_seed in 20:
		for side in 2:
			var layout := evolver.evolve_room([hidden, taught][side], room_seed)
			totals[side] += evolver.score_room(hidden, layout).total
	check(totals[1] >= 0.9 * totals[0], str(totals))


func test_layouts_made_by_chance_get_a_warning() -> void:
	evolver.method = RoomEvolver.METHOD_RANDOM
	var room := starter_room("hall")
	var example := func(n): return {"room": room, "layout": evolver.evolve_room(room, n)}
	var examples := range(6).map(example)
	expect_warning("no clear pattern")
	check(evolver.learn_profile(examples).get_meta("summary").begins_with("Found no"))


func test_a_bad_example_is_named() -> void:
	var room := starter_room("hall")
	var good := {"room": room, "layout": {Vector3i(2, 0, 2): "enemy"}}
	var cases := {
		"It is not a dictionary": room,
		"It has no RoomVolume": {"room": evolver, "layout": {}},
		"It has no layout": {"room": room},
		"has the entry": {"room": room, "layout": {Vector3i(2, 0, 2): "ogre"}},
		"has an object in (40, 0, 2)": {"room": room, "layout": {Vector3i(40, 0, 2): "trap"}},
	}
	expect_error("xample")
	for part in cases:
		check(evolver.learn_profile([good, cases[part]]) == null)
		var error := evolver.last_error
		check(error.begins_with("Example 1: ") and part in error, error)
	check(evolver.learn_profile([]) == null and "no examples" in evolver.last_error)
