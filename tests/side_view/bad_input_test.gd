extends "res://tests/test_case.gd"
## Each mistake gets a message that names it, and the last level stays.

const Scenes := preload("scenes.gd")


func test_a_room_type_with_no_template() -> void:
	var templates := Scenes.starter("templates")
	templates.erase(load(Scenes.FOLDER + "rooms/down_left.tscn"))
	_refuses("PlatformGrower", {"templates": templates}, 'room type "down, left"')


func test_a_route_that_cannot_be_jumped() -> void:
	var wall_up := func(room):
		for y in 36:
			room.get_node("Terrain").set_cell(Vector2i(15, y), 1, Vector2i(6, 0))
	_refuses_room(wall_up, 'templates[14]: the route "Route" cannot be jumped')
	var lift_off := func(room): room.get_node("Route").position.y -= 64
	_refuses_room(lift_off, "the body cannot stand at its end (8, 28)")


func test_mistakes_in_a_template() -> void:
	_refuses_room(func(room): room.size.x += 1, "Give all templates one size")
	_refuses_room(func(room): room.size.y -= 1, "lies outside its cells")
	_refuses_room(func(room): room.weight = NAN, "its weight is NaN")
	_refuses_room(func(room): room.get_node("Route").add_point(Vector2.ONE), "has 3 points")
	_refuses_room(func(room): room.get_node("Terrain").position.x = 5, '"Terrain" is moved')
	_refuses_room(func(room): room.get_node("Decor").tile_set = null, '"Decor" has no TileSet')
	_refuses_room(func(room): room.get_node("Decor").tile_set = TileSet.new(), "another TileSet")
	_refuses_room(func(room): room.get_node("Exit").position.y = 100, "cannot stand at its exit")
	_refuses_room(func(room): room.get_node("Exit").position.x = INF, "lies outside its cells")
	_refuses_room(func(room): room.add_child(ChunkAnchor.new()), "only in a PlatformChunk")


func test_a_chunk_with_no_anchor() -> void:
	var strip := func(chunk):
		for anchor in chunk.find_children("*", "ChunkAnchor"):
			anchor.free()
	var chunks := Scenes.starter("chunks")
	chunks[2] = Scenes.changed("chunks/gap", strip)
	_refuses("ChunkExtender", {"chunks": chunks}, "chunks[2] has no anchor")


func test_wrong_scenes() -> void:
	var chunks := Scenes.starter("chunks")
	chunks[1] = null
	_refuses("ChunkExtender", {"chunks": chunks}, "chunks[1] is empty")
	chunks[1] = load(Scenes.FOLDER + "spawns/exit.tscn")
	_refuses("ChunkExtender", {"chunks": chunks}, "exit.tscn: its root is a Area2D")
	_refuses("ChunkExtender", {"chunks": Scenes.starter("templates")}, "it is a room")
	_refuses("PlatformGrower", {"templates": Scenes.starter("chunks")}, "it is a chunk")
	_refuses("PlatformGrower", {"spawn_scenes": {"enemy": 3}}, 'spawn_scenes["enemy"]')


func test_a_board_that_is_all_holes() -> void:
	var holes: Array[Vector2i] = [Vector2i(0, 0), Vector2i(1, 0)]
	_refuses("PlatformGrower", {"bounds": Rect2i(0, 0, 2, 1), "holes": holes}, "all holes")


func test_a_level_past_the_size_limit() -> void:
	_refuses("PlatformGrower", {"iterations": 45}, "past the limit of 4000000 tiles")
	_refuses("ChunkExtender", {"size": Vector2i(5000, 5000)}, "past the limit of 2000000 tiles")


func test_settings_that_make_no_sense() -> void:
	var model := JumpModel.new()
	model.body_size.y = 0
	_refuses("ChunkExtender", {"jump_model": model}, "`body_size.y` is 0")
	_refuses("ChunkExtender", {"spawn_limits": {"enemy": "few"}}, "`spawn_limits` has the entry")
	_refuses("PlatformGrower", {"difficulty": 5}, "among the table's 5 rows")
	_refuses("PlatformGrower", {"type_weights": {"north": 2}}, "has the entry north")
	_refuses("PlatformGrower", {"trap_counts": Array([], TYPE_VECTOR2I, "", null)}, "[5, 5, 0]")


func test_a_misplaced_start_is_corrected_with_a_warning() -> void:
	var grower: Node2D = keep(Scenes.idle("PlatformGrower"))
	grower.iterations = 2
	grower.start = Vector2i(9, 0)
	grower.holes.append(Vector2i(2, 0))
	check_eq(grower.validate().size(), 3)
	expect_warning("outside the board, so it moved to (2, 0)")
	expect_warning("in a hole, so it moved to (2, -1)")
	expect_warning('so it became "up, left"')
	var first: Dictionary = grower.generate(1).get_pieces()[0]
	check_eq(first.rect.position, Vector2i(2, -1) * first.rect.size)
	check_eq(first.scene.get_file(), "up_left.tscn")


func _refuses_room(change: Callable, part: String) -> void:
	var templates := Scenes.starter("templates")
	templates[14] = Scenes.changed("rooms/up_down_left_right", change)
	_refuses("PlatformGrower", {"templates": templates}, part)


func _refuses(type: String, settings: Dictionary, part: String) -> void:
	var generator: Node2D = keep(Scenes.idle(type))
	generator.set("iterations", 1)
	var level: SideLevel = generator.generate(1)
	var children := generator.get_children()
	var messages := []
	generator.failed.connect(messages.append)
	for property in settings:
		generator.set(property, settings[property])
	check(part in "".join(generator.validate()), "%s in %s" % [part, generator.validate()])
	expect_error(part)
	check_eq(generator.generate(2), null, part)
	check(part in generator.last_error, generator.last_error)
	check_eq(messages, [generator.last_error])
	check_eq([generator.level, generator.get_children()], [level, children])
