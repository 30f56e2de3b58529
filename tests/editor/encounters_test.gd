@tool
extends "res://tests/editor/editor_case.gd"
## The plot of a level's threat and reward, and the Learn Profile button.

const PacingPlot := preload("res://addons/undercroft/editor/encounter/pacing_plot.gd")
const STARTER := "res://addons/undercroft/starter/"


func plot() -> PacingPlot:
	return controls("Control").filter(func(control): return control is PacingPlot)[0]


## Puts nodes in cells of a room, a little off their middles.
func place(room: RoomVolume, cells: Array, make: Callable) -> void:
	var points: Dictionary = room._inspect().floor
	for cell in cells:
		var node: Node3D = make.call()
		node.position = points[cell] + Vector3(0.4, 0.1, -0.3)
		room.add_child(node, true)
		node.owner = scene()


func starter_enemy() -> Node:
	return load(STARTER + "spawns/archer.tscn").instantiate()


func named_body() -> Node:
	var body := StaticBody3D.new()
	body.name = "Enemy"
	var shape := CollisionShape3D.new()
	shape.shape = BoxShape3D.new()
	shape.shape.size = Vector3(3, 3, 3)
	body.add_child(shape)
	return body


func open_rooms(names: Array) -> Array:
	await open(write_scene(Node3D.new()))
	var rooms := []
	for room_name in names:
		var room: RoomVolume = load(STARTER + "rooms/%s.tscn" % room_name).instantiate()
		room.position.x = 40.0 * rooms.size()
		rooms.append(await add(room, scene()))
	return rooms


func test_the_plot_shows_every_cost_in_the_order_of_the_route() -> void:
	var generator: UndercroftGenerator = await open_with("UndercroftGenerator")
	check(not plot().visible)
	var evolver: RoomEvolver = generator.get_node("RoomEvolver")
	evolver.table = load(STARTER + "spawn_table.tres")
	evolver.threat = load(STARTER + "threat.tres")
	await press("Generate")
	var rooms := plot().rooms
	check(plot().visible and rooms[0].room == generator.level.get_start_room())
	var route := generator.level.get_solution_route()
	var on_route := rooms.filter(func(it): return it.is_on_route)
	var places := on_route.map(func(it): return route.find(it.room.id))
	check(range(1, places.size()).all(func(at): return places[at] > places[at - 1]), str(places))
	var total := 0.0
	for entry in evolver.table.entries:
		for spawn in generator.level.get_spawns():
			total += entry.cost if spawn.variant == entry.id else 0.0
	check_eq(rooms.reduce(func(sum, it): return sum + it.spent[0] + it.spent[1], 0.0), total)
	check(rooms.all(func(it): return it.spent[0] <= it.allowed[0] + 1e-3 and is_nan(it.allowed[1])))

	var click := InputEventMouseButton.new()
	click.button_index = MOUSE_BUTTON_LEFT
	click.pressed = true
	click.position = Vector2(plot().size.x * 3.5 / rooms.size(), 5)
	var wanted: int = rooms[3].room.id
	check(plot().get_tooltip(click.position).begins_with("%d: " % wanted))
	plot()._gui_input(click)
	check_eq(controls("OptionButton")[0].selected, wanted + 1)


func test_learn_profile_reads_placed_nodes_and_gives_a_room_the_result() -> void:
	var rooms := await open_rooms(["gallery", "reliquary"])
	await press("Learn Profile")
	check("Place a few enemies" in inspector_text())
	place(rooms[0], [Vector3i(1, 1, 0), Vector3i(2, 1, 0), Vector3i(3, 1, 0)], starter_enemy)
	place(rooms[1], [Vector3i(0, 1, 1), Vector3i(1, 1, 1), Vector3i(3, 1, 1)], named_body)
	var children: int = rooms[1].get_child_count()
	await press("Learn Profile")
	var said := inspector_text()
	check("high_ground" in said and "6 objects in 2 rooms" in said, said)
	check_eq(rooms[1].get_child_count(), children)
	var old: EncounterProfile = rooms[1].profile
	await press("Use Here")
	check(rooms[1].profile.high_ground > 0.0 and rooms[1].profile.max_objects == 3)
	await undo()
	check_eq(rooms[1].profile, old)

	await add(RoomEvolver.new(), scene())
	await press("Learn Profile")
	await press("Save As...")
	var dialog: EditorFileDialog = button("Save As...").get_parent().get_parent().get_child(-1)
	dialog.hide()
	dialog.file_selected.emit(FOLDER + "learnt.tres")
	check("high_ground" in FileAccess.get_file_as_string(FOLDER + "learnt.tres"))


func test_an_example_off_the_floor_is_named() -> void:
	var room: RoomVolume = (await open_rooms(["hall"]))[0]
	place(room, [Vector3i(1, 0, 1), Vector3i(1, 0, 1), Vector3i(2, 0, 2)], named_body)
	room.get_node("Enemy3").position.x += 30.0
	await press("Learn Profile")
	check('"Enemy2" in room "Hall" shares its cell' in inspector_text(), inspector_text())
	check('"Enemy3" in room "Hall" is not on floor' in inspector_text())
	check(not button("Use Here").is_visible_in_tree())
