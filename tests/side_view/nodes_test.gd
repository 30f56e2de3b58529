extends "res://tests/test_case.gd"
## What both generators do as nodes.

const Scenes := preload("scenes.gd")
const TYPES := ["PlatformGrower", "ChunkExtender"]


func test_spawns_stand_where_they_say_and_clear_keeps_the_designers_children() -> void:
	for type in TYPES:
		var generator: Node2D = keep(Scenes.idle(type))
		var own := Node2D.new()
		generator.add_child(own)
		generator.spawn_scenes = {"collectible": null}
		var level: SideLevel = generator.generate(5)
		for spawn in level.get_spawns():
			if spawn.kind == "collectible":
				check_eq(spawn.instance, null)
				continue
			check_eq([spawn.instance.position, spawn.instance.spawn], [spawn.position, spawn])
			check_eq(spawn.variant == "flying", "flyer" in spawn.instance.scene_file_path)
			if spawn.kind == "start":
				check_eq(spawn.position, level.get_feet_position(level.start))
			elif type == "PlatformGrower":
				check_eq(level.get_piece_at(spawn.cell), spawn.piece)
		generator.clear()
		check_eq([generator.level, generator.get_children()], [null, [own]])
	await get_tree().process_frame


func test_a_saved_level_loads_exactly() -> void:
	for type in TYPES:
		var first: Node2D = keep(Scenes.idle(type))
		var json: String = first.generate(-9223372036854775807).to_json()
		var second: Node2D = keep(Scenes.idle(type))
		second.set("iterations", 1)
		check_eq(second.load_level(json).to_json(), json)
		check_eq(second.level.seed, -9223372036854775807)
		check_eq(Scenes.picture(second), Scenes.picture(first))
		check_eq(first.lay_out(first.level.seed).to_json(), json)
		expect_error("The saved level is damaged")
		check_eq(second.load_level(json.left(200)), null)
		check_eq(Scenes.picture(second), Scenes.picture(first))


func test_levels_saved_in_format_1_still_load() -> void:
	for type in TYPES:
		var path := "res://tests/side_view/fixtures/%s_v1.json" % type.to_snake_case()
		var json := FileAccess.get_file_as_string(path)
		var level: SideLevel = keep(Scenes.idle(type)).load_level(json)
		var again: Dictionary = JSON.parse_string(level.to_json())
		check(again.erase("hash"), "it now has a hash")
		check_eq(again, JSON.parse_string(json), type)


func test_a_handler_may_query_regenerate_and_free_the_generator() -> void:
	for type in TYPES:
		var generator: Node2D = ClassDB.instantiate(type)
		var seeds := []
		var handler := func(level):
			seeds.append(generator.level.seed)
			if level.seed < 2:
				generator.generate(level.seed + 1)
			else:
				generator.queue_free()
		add_child(generator)
		generator.generated.connect(handler)
		await generator.tree_exited
		check_eq(seeds, [0, 1, 2], type)
	await get_tree().process_frame


func test_the_next_level_can_start_from_a_physics_callback() -> void:
	var generator: Node2D = keep(ClassDB.instantiate("ChunkExtender"))
	var sensor: Area2D = keep(Area2D.new())
	var shape := CollisionShape2D.new()
	shape.shape = CircleShape2D.new()
	sensor.add_child(shape)
	sensor.collision_mask = 2
	sensor.position = generator.level.get_feet_position(generator.level.get_exits()[0])
	sensor.area_entered.connect(func(_exit): generator.generate(1), CONNECT_ONE_SHOT)
	await generator.generated
	while generator.level.seed != 1:
		await generator.generated
	await get_tree().process_frame
	await get_tree().process_frame
	var names := generator.get_children().map(func(child): return str(child.name))
	check_eq(names, ["Decor", "Terrain", "Spawns"])


func test_other_nodes_of_a_scene_are_carried_along() -> void:
	var light_up := func(chunk):
		var lamp := PointLight2D.new()
		lamp.position = Vector2(3, 4)
		chunk.get_node("Anchor").add_child(lamp)
	var extender: Node2D = keep(Scenes.idle("ChunkExtender"))
	extender.chunks.append(Scenes.changed("chunks/meadow", light_up))
	var corners: Array = extender.generate(1).get_pieces().map(func(own): return own.rect.position)
	var lamps := extender.find_children("*", "PointLight2D", true, false)
	var want := corners.map(func(corner): return Vector2(corner * 16) + Vector2(11, 12))
	check_eq(lamps.map(func(lamp): return lamp.global_position), want)
	check_eq(extender.find_children("*", "TileMapLayer", true, false).size(), 2)
	check_eq(extender.find_children("*", "ChunkAnchor", true, false), [])


func test_a_scene_or_a_tile_set_is_read_again_when_it_changes() -> void:
	var tile_set: TileSet = load(Scenes.FOLDER + "tiles.tres").duplicate(true)
	var own_tiles := func(chunk):
		for layer in chunk.find_children("*", "TileMapLayer"):
			layer.tile_set = tile_set
	var scene := Scenes.changed("chunks/meadow", own_tiles)
	var extender: Node2D = keep(Scenes.idle("ChunkExtender"))
	extender.chunks.append(scene)
	var before: String = extender.lay_out(1).to_json()
	Scenes.changed("chunks/gap", own_tiles, scene)
	check(extender.lay_out(1).to_json() != before)
	for x in 4:
		var plank: TileData = tile_set.get_source(1).get_tile_data(Vector2i(x, 0), 0)
		plank.set_collision_polygon_one_way(0, 0, false)
	check("has no one-way tile" in "".join(extender.validate()))


func test_difficulty_follows_its_sequences_and_an_edited_table() -> void:
	var grower: Node2D = keep(Scenes.idle("PlatformGrower"))
	grower.enemy_difficulty = [0, 1, 2, 1, 0]
	grower.enemy_counts.assign([Vector2i(0, 0), Vector2i(1, 1), Vector2i(7, 7)])
	grower.trap_counts.resize(3)
	grower.gap_weights.resize(3)
	var level: SideLevel = grower.lay_out(1)
	var rooms := level.get_pieces()
	for index in rooms.size():
		var is_its_enemy := func(spawn): return spawn.kind == "enemy" and spawn.piece == index
		var count := level.get_spawns().filter(is_its_enemy).size()
		check_eq(count, [0, 1, 7, 1, 0][rooms[index].iteration])
	check_eq(keep(Scenes.idle("PlatformGrower")).enemy_counts.size(), 5, "tables are not shared")


func test_a_scene_with_a_generator_loads_on_a_thread() -> void:
	var path := "user://side_view_threaded.tscn"
	var grower := Scenes.idle("PlatformGrower")
	grower.templates = Scenes.starter("templates")
	grower.jump_model = JumpModel.new()
	grower.jump_model.jump_length = 6
	var scene := PackedScene.new()
	scene.pack(grower)
	grower.free()
	ResourceSaver.save(scene, path)
	ResourceLoader.load_threaded_request(path, "", true, ResourceLoader.CACHE_MODE_IGNORE)
	var loaded: Node2D = keep(ResourceLoader.load_threaded_get(path).instantiate())
	check_eq(loaded.generate(1).get_jump_model().jump_length, 6)
	DirAccess.remove_absolute(path)


func test_a_level_loads_from_inside_a_games_own_save_data():
	for type in ["PlatformGrower", "ChunkExtender"]:
		var generator = keep(ClassDB.instantiate(type))
		var saved = generator.level.to_json()
		var save_data := JSON.stringify({"level": JSON.parse_string(saved)}, "\t")
		generator.clear()
		var level = generator.load_level(JSON.stringify(JSON.parse_string(save_data).level))
		check_eq(level.to_json(), saved)
