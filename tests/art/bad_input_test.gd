extends "../judge/judge_case.gd"
## A room that cannot be built gets a message that names it, the place and the remedy.

const Box := preload("box.gd")
const Workshop := preload("../space/workshop.gd")


func test_a_doorway_that_only_a_smaller_agent_passes_is_a_warning():
	for case in [[Vector2(2, 1.2), "agent_height"], [Vector2(0.7, 2.5), "agent_radius"]]:
		var generator := generator_of([Rig.pack(Box.room(case[0]))])
		expect_warning('the agent cannot get through the doorway of marker "North", at (0, 0, -4)')
		check(generator.generate(1) != null, generator.last_error)
		var room: RoomVolume = keep(Box.room(case[0]))
		check(case[1] in room._inspect().messages[0], room._inspect().messages[0])


func test_a_doorway_that_nobody_passes():
	_refuses(Box.room(Vector2(2, 0.8)), ['marker "North"', "(0, 0, -4)", "larger"])


func test_a_marker_at_a_wall_in_the_middle_or_in_the_air():
	var room := Box.room()
	room.get_node("North").position.x = 2.8
	_refuses(room, ['marker "North" is at no opening', 'node "Shell"', "(2.8, 0, -4)", "cut one"])
	room = Box.room()
	room.get_node("North").position.z = 1
	_refuses(room, ['marker "North"', "far from any opening", "(0, 0, 1)", "Move it"])
	room = Box.room()
	room.get_node("North").position.z = -30
	_refuses(room, ['marker "North" is off the floor', "(0, 0, -30)"])


func test_rooms_that_cannot_share_a_grid():
	var room := Box.room()
	room.get_node("Shell/CutNorth").position.y += 0.5
	room.get_node("North").position.y += 0.5
	_refuses(room, ["cannot share a grid", 'marker "North"', "0.50 m", "cell_size"])
	room = Box.room()
	room.cell_size = Vector3(4, 4, 4)
	var builder := generator_of([Rig.pack(Workshop.new().room()), Rig.pack(room)]).get_node(
		"SpaceBuilder"
	)
	check("cannot share a grid" in builder.validate()[0], builder.validate()[0])
	room = Box.room()
	room.cell_size = Vector3(1, 0, NAN)
	_refuses(room, ["cell_size", "0.1 to 1000"])


func test_a_mesh_past_the_triangle_limit():
	var room := Box.room()
	var terrain := HeightMapShape3D.new()
	terrain.map_width = 1100
	terrain.map_depth = 1100
	var body := StaticBody3D.new()
	body.name = "Terrain"
	body.add_child(CollisionShape3D.new(), true)
	body.get_child(0).shape = terrain
	room.add_child(body)
	_refuses(room, ["2000000 collision triangles", 'node "Terrain"', "simpler"])


func test_lists_that_name_no_node_or_one_node_twice():
	for path in [^"../Gone", ^"..", ^"", ^"/root"]:
		var room := Box.room()
		room.get_node("West").when_sealed = Array([path], TYPE_NODE_PATH, &"", null)
		_refuses(room, ['marker "West"', "when_sealed", "Pick the node again"])
	var twice := Box.room()
	twice.get_node("West").when_sealed = twice.get_node("West").when_open
	_refuses(twice, ['marker "West"', '"Shell/CutWest" in both'])


func test_bad_agents_and_door_scenes():
	var cases := [["door_scenes", {"": 3}], ["agent_radius", 0.0], ["agent_max_climb", 30.0]]
	for measure in ["radius", "height", "max_climb", "max_slope", "jump_height", "jump_distance"]:
		cases += [-1.0, NAN, INF, 120.0].map(func(value): return ["agent_" + measure, value])
	for case in cases:
		var builder := generator_of([Rig.pack(Box.room())]).get_node("SpaceBuilder")
		builder.set(case[0], case[1])
		check(case[0] in str(builder.validate()), str(case))


func test_one_room_and_no_corridors_gives_a_level_or_says_what_to_add():
	for grammar in Rig.SHIPPED:
		var room := Box.room()
		var generator: UndercroftGenerator = keep(Rig.generator(grammar, [Rig.pack(Box.room())]))
		var lacking: String = generator.get_node("SpaceBuilder").validate()[0]
		check("No room stands for" in lacking and "symbols of a RoomVolume" in lacking, lacking)
		room.symbols = Rig.json(grammar).data.symbols.keys()
		generator.get_node("SpaceBuilder").rooms = Array(
			[Rig.pack(room)], TYPE_OBJECT, &"PackedScene", null
		)
		var survey := LevelSurvey.new()
		check(survey.begin(generator), grammar)
		survey.run(20)
		var remedy := RegEx.create_from_string("[Aa]dd .*(corridor|junction)")
		for failure: Dictionary in JSON.parse_string(survey.to_json()).failures:
			check(remedy.search(failure.message) != null, failure.message)


func _refuses(room: RoomVolume, words: Array) -> void:
	var faults: PackedStringArray = (
		generator_of([Rig.pack(room)]).get_node("SpaceBuilder").validate()
	)
	for word: String in ['Room "rooms[0]: Box"'] + words:
		check(faults and word in faults[0], "%s should be in %s" % [word, faults])
