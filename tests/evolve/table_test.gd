extends "res://tests/evolve/evolve_case.gd"
## Spawn tables and their curves, in levels.

const STARTER := ADDON + "starter/"

var generator := UndercroftGenerator.new()
var builder := SpaceBuilder.new()
var evolver := RoomEvolver.new()


func _ready() -> void:
	var grammar := MissionGrammar.new()
	grammar.grammar = load(ADDON + "grammars/temple.json")
	generator.generate_on_ready = false
	builder.rooms = load(STARTER + "starter_kit.tres").get_meta("rooms")
	evolver.table = load(STARTER + "spawn_table.tres").duplicate()
	evolver.table.entries = evolver.table.entries.duplicate()
	for index in evolver.table.entries.size():
		evolver.table.entries[index] = evolver.table.entries[index].duplicate()
	evolver.threat = load(STARTER + "threat.tres")
	evolver.reward = load(STARTER + "reward.tres")
	for stage in [grammar, builder, evolver]:
		generator.add_child(stage)
	keep(generator)


func entry(id: String) -> SpawnEntry:
	return evolver.table.entries.filter(func(it): return it and it.id == id)[0]


func evolved(level: GeneratedLevel) -> Array:
	return level.get_spawns().filter(func(spawn): return spawn.mission_node < 0)


func test_rooms_keep_to_curves_as_godot_samples_them() -> void:
	evolver.threat = Curve.new()
	evolver.threat.max_value = 20.0
	evolver.threat.max_domain = 100.0
	for point in [Vector2(0, 4), Vector2(49, 5), Vector2(51, 9), Vector2(100, 7)]:
		evolver.threat.add_point(point)
	var shares := []
	for level_seed in 5:
		var level := generator.generate(level_seed)
		check_eq([level.get_start_room().progress, level.get_goal_room().progress], [0.0, 1.0])
		for room in level.get_rooms():
			var spent := {"enemy": 0.0, "trap": 0.0, "treasure": 0.0}
			for spawn in evolved(level).filter(func(it): return it.room == room.id):
				spent[spawn.kind] += entry(spawn.variant).cost
				check(room.progress >= entry(spawn.variant).min_progress)
			check(spent.treasure <= evolver.reward.sample(room.progress) + 1e-3)
			if spent.enemy + spent.trap > 0.0:
				var budget := evolver.threat.sample(100.0 * room.progress)
				shares.append((spent.enemy + spent.trap) / budget)
	check(shares.max() < 1.001, str(shares.max()))
	check(shares.reduce(func(a, b): return a + b) >= 0.8 * shares.size())


func test_a_spawn_has_its_entry_s_scene_unless_spawn_scenes_names_the_entry() -> void:
	var other: PackedScene = load(STARTER + "spawns/boss.tscn")
	var plain: PackedScene = load(STARTER + "spawns/start.tscn")
	evolver.spawn_scenes = {"enemy": plain, "enemy/knight": other}
	entry("guard").scene = null
	var seen := {}
	for spawn in evolved(generator.generate(1)):
		var scene = {"guard": plain, "knight": other}.get(spawn.variant, entry(spawn.variant).scene)
		check_eq(spawn.instance.scene_file_path, scene.resource_path)
		seen[spawn.variant] = true
	check(seen.has_all(["guard", "knight", "chest"]), str(seen))


func test_each_spawn_is_its_radius_clear_of_real_collision() -> void:
	entry("ogre").max_count = 0
	entry("ogre").weight = 20.0
	# The pillars stand at the corners of cells, and are this near to their middles.
	entry("ogre").radius = 2.0
	var ogres := 0
	for level_seed in 3:
		var level := generator.generate(level_seed)
		for frame in 3:
			await get_tree().physics_frame
		for spawn in level.get_spawns("enemy").filter(func(it): return it.variant == "ogre"):
			var query := PhysicsShapeQueryParameters3D.new()
			query.shape = CylinderShape3D.new()
			query.shape.radius = entry("ogre").radius - 0.02
			query.shape.height = 0.2
			query.transform.origin = spawn.transform.origin + Vector3.UP * 1.5
			var hits := generator.get_world_3d().direct_space_state.intersect_shape(query)
			check(hits.is_empty(), "%s in %s" % [spawn, level.get_room(spawn.room)])
			ogres += 1
	check(ogres >= 3, "%d ogres" % ogres)


func test_a_save_keeps_variants_and_a_reroll_changes_one_room() -> void:
	var level := generator.generate(2)
	var describe := func(spawn): return [spawn.room, spawn.cell, spawn.variant]
	var before := evolved(level).map(describe)
	var old_hash := level.get_hash()
	level = generator.load_level(level.to_json())
	check_eq([evolved(level).map(describe), level.get_hash()], [before, old_hash])
	var room: int = before[-1][0]
	generator.reroll_room(room, 99)
	var elsewhere := func(it): return it[0] != room
	check(level.get_hash() != old_hash)
	check_eq(evolved(level).map(describe).filter(elsewhere), before.filter(elsewhere))


func test_an_entry_needs_only_an_id_and_a_kind() -> void:
	var rat := SpawnEntry.new()
	rat.id = " крыса "
	rat.kind = "enemy"
	evolver.table.entries = [rat]
	evolver.threat = null
	var spawns := evolver.evolve_room(starter_room("narrow"), 0)
	check(spawns.size() >= 4 and spawns.all(func(spawn): return spawn.variant == "крыса"))


func test_a_bad_entry_is_named_and_the_level_stays() -> void:
	var level := generator.generate(1)
	expect_error("Spawn entry")
	var archer := entry("archer")
	var cases := [
		["id", "guard", '"guard": its id is repeated'],
		["cost", -1.0, '"archer": its cost is -1'],
		["cost", NAN, '"archer": its cost is NaN'],
		["kind", "boss", '"archer": its kind is "boss"'],
		["patterns", ["highground"], '"highground" is not a pattern'],
		["max_count", -2, "max_count is -2"],
		["scene", PackedScene.new(), "its scene cannot be instantiated"],
	]
	for case in cases:
		var old = archer.get(case[0])
		archer.set(case[0], case[1])
		check(generator.generate(2) == null and case[2] in generator.last_error, case[2])
		check_eq(generator.level, level)
		archer.set(case[0], old)


func test_settings_with_no_effect_are_named() -> void:
	var room := starter_room("hall")
	check_eq(evolver.validate_room(room), PackedStringArray())
	evolver.table.entries.append(null)
	evolver.reward = Curve.new()
	var told := " ".join(evolver.validate_room(room))
	check("reward has no effect" in told and "of the spawn table is empty" in told, told)
	evolver.table = null
	expect_warning("has no effect, as there is no table")
	check(evolved(generator.generate(1)).all(func(spawn): return spawn.variant == ""))


func test_a_budget_that_nothing_fits_is_named() -> void:
	evolver.threat = Curve.new()
	evolver.threat.add_point(Vector2(0, 0.5))
	expect_warning("threat")
	check_eq(generator.generate(1).get_spawns("enemy"), [])
	check('"guard" at 1' in " ".join(evolver.validate_room(starter_room("hall"))))


func test_no_enemy_stands_within_its_clearance_of_the_real_door() -> void:
	var level := generator.generate(4)
	var checked := 0
	for door in level.get_doors():
		var room := level.get_room(door.rooms[1])
		var scene: RoomVolume = load(room.scene).instantiate()
		for spawn in level.get_spawns("enemy").filter(func(it): return it.room == room.id):
			var away: float = spawn.transform.origin.distance_to(door.position)
			check(away >= scene.profile.entrance_clearance, "%s, %s m" % [room, away])
			checked += 1
		scene.free()
	check(checked > 20)
