extends "../judge/judge_case.gd"
## A RoomStyle makes sound rooms of pieces that nobody prepared.

const MadeRig := preload("../made/rig.gd")
const Packs := preload("packs.gd")

const PLAN: PackedStringArray = [
	"11N11  ", "11111  ", "..^....", "D..__o.", "...__..", " o....E", "  .D   "
]


func test_levels_of_a_floor_and_a_wall_pass_the_judge():
	await _passes(Packs.bare())


func test_levels_with_every_kind_of_piece_pass_the_judge():
	await _passes(Packs.full())


func test_levels_of_the_starter_style_pass_the_judge():
	await _passes(load("res://addons/undercroft/starter/style.tres"))


func test_a_made_room_can_be_saved_and_used_as_an_authored_one():
	var room := Packs.full().make_room(PLAN)
	check_eq(room.find_children("*", "ConnectionMarker").size(), 4)
	room.symbols = ["entrance", "normal", "goal", "boss", "treasure", "shop", "secret"]
	ResourceSaver.save(Packs.packed(room), "user://made_room.tscn")
	var generator := _generator(Packs.full(), "isaac")
	var builder: SpaceBuilder = generator.get_node("SpaceBuilder")
	builder.styles[0].weight = 0
	builder.rooms = [load("user://made_room.tscn")]
	var level := generator.generate(1)
	check(level.is_guaranteed)
	check_eq(level.get_start_room().scene, "user://made_room.tscn")


func test_a_server_with_no_meshes_makes_the_same_level():
	ResourceSaver.save(Packs.full(), "user://style.tres")
	var hashes := []
	for is_server: bool in [false, true]:
		var style := ResourceLoader.load("user://style.tres", "", ResourceLoader.CACHE_MODE_IGNORE)
		if is_server:
			_strip(style)
		hashes.append(_generator(style, "isaac").generate(3).get_hash())
	check_eq(hashes[1], hashes[0])


func test_a_server_says_that_a_style_was_never_saved():
	var style := Packs.bare()
	_strip(style)
	expect_error("Save the style as a resource")
	check(style.make_room(PLAN) == null)


func test_doors_are_made_of_the_pieces_and_fill_the_doorway():
	var generator := _generator(Packs.full())
	var depths := {}
	for level_seed in 12:
		for door in generator.generate(level_seed).get_doors():
			if door.instance:
				var leaf: AABB = door.instance.get_node("Leaf").get_aabb()
				check(leaf.size.x > door.size.x - 0.1 and leaf.size.y > door.size.y - 0.1, door.kind)
				depths[door.kind] = leaf.size.z
		if depths.has_all(["shortcut", "secret"]):
			break
	check(is_equal_approx(depths.shortcut, 0.1), "the doorway's own door")
	check(depths.secret > 0.4, "a wall that hides the doorway")


func test_a_light_in_a_wall_stays_a_node_and_goes_with_an_opened_wall():
	var wall := Packs.wall_of(3, 3).instantiate()
	wall.add_child(OmniLight3D.new())
	var style := Packs.bare()
	style.floors = [Packs.floor_of(3)]
	style.walls = [Packs.packed(wall)]
	var room: RoomVolume = keep(style.make_room(["N.", ".."]))
	check_eq(room.find_children("*", "OmniLight3D").size(), 8)
	var marker: ConnectionMarker = room.get_node("Doorway1")
	check_eq(marker.when_sealed.size(), 1)
	var light: Node3D = marker.get_node(marker.when_sealed[0]).get_child(1)
	check(absf(light.global_position.z) < 0.5 and light.global_position.x < 3.01)
	var generator := _generator(style, "isaac")
	check(generator.generate(1).is_guaranteed)
	check(generator.find_children("*", "OmniLight3D", true, false).size() > 50)


func test_pieces_of_csg_are_read():
	var style := Packs.bare()
	var wall := CSGBox3D.new()
	wall.size = Vector3(4, 3, 0.2)
	style.walls = [Packs.packed(wall)]
	var room: RoomVolume = keep(style.make_room(["D"]))
	check_eq(room.get_node("Walls").cell_size, Vector3(4, 1.5, 4))


func test_a_changed_piece_is_measured_again():
	var style := Packs.bare()
	var widths := []
	for width: float in [4.0, 6.0]:
		var wall := Packs.wall_of(width, 3).instantiate()
		style.walls[0].pack(wall)
		wall.free()
		widths.append(keep(style.make_room(["D"])).get_node("Walls").cell_size.x)
	check_eq(widths, [4.0, 6.0])


func test_a_folder_is_sorted_by_shape():
	Packs.write(Packs.full(), "user://pack")
	var style := RoomStyle.from_folder("user://pack")
	var lists := [style.doorways, style.stairs, style.walls, style.floors]
	for number in lists.size():
		var files: Array = lists[number].map(func(it): return it.resource_path.get_file())
		check_eq(files, ["%03d.tscn" % (number + 1)])


func test_an_empty_or_huge_folder_is_refused_before_anything_is_loaded():
	DirAccess.make_dir_recursive_absolute("user://huge")
	expect_error("holds no model")
	check(RoomStyle.from_folder("user://no_such_folder") == null)
	for number in 1001:
		FileAccess.open("user://huge/%d.tscn" % number, FileAccess.WRITE)
	expect_error("holds 1001 models, and the limit is 1000")
	check(RoomStyle.from_folder("user://huge") == null)


func test_a_pack_that_is_too_small_names_the_settings_that_help():
	var style := Packs.bare()
	style.floors = [Packs.floor_of(1)]
	style.walls = [Packs.wall_of(1, 1)]
	style.doorways = [Packs.doorway_of(1)]
	var generator := _generator(style, "isaac")
	expect_error("agent_radius")
	check(generator.generate(1) == null)
	check("piece_scale" in generator.last_error)
	style.piece_scale = 3
	check(generator.generate(1).is_guaranteed)


func test_a_wrong_piece_is_named():
	var style := Packs.bare()
	style.doorways = [Packs.wall_of(2, 3), null]
	expect_error('doorways[0], "Wall", has no opening')
	check(style.make_room(PLAN) == null)
	check("doorways[1] is empty" in style._describe().error)


func _generator(style: RoomStyle, grammar_name := "cycles") -> UndercroftGenerator:
	var generator := MadeRig.generator(grammar_name, style)
	generator.get_node("SpaceBuilder").strict = true
	return keep(generator)


func _passes(style: RoomStyle) -> void:
	var generator := _generator(style, "isaac")
	if check(generator.generate(1) != null, generator.last_error):
		check_eq(await Judge.new().faults(generator), [])


## Does to the pieces what a dedicated-server export does.
func _strip(style: RoomStyle) -> void:
	for list in "floors walls doorways corners stairs pillars railings ceilings".split(" "):
		for scene: PackedScene in style.get(list):
			var root := scene.instantiate()
			for instance: MeshInstance3D in root.get_children():
				instance.mesh = instance.mesh.create_placeholder()
			scene.pack(root)
			root.free()
