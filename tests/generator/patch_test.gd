extends "res://tests/test_case.gd"
## Saves after a patch to real scenes, judged by real physics.

const Judge := preload("../judge/judge.gd")
const Mission := preload("../judge/mission.gd")
const Record := preload("../released/record.gd")
const Rig := preload("../space/rig.gd")
const Workshop := preload("../space/workshop.gd")

var shop := Workshop.new()
var saved: String
var before: Array
var generator: UndercroftGenerator


func hall(side := 5) -> RoomVolume:
	var room := shop.room(side)
	room.symbols = ["entrance", "normal", "key", "lock", "goal"]
	room.profile = EncounterProfile.new()
	room.profile.patrol = 1.0
	room.profile.max_objects = 3
	return room


func scene(room: RoomVolume, path: String) -> PackedScene:
	var packed := Rig.pack(room)
	packed.take_over_path(path)
	return packed


func use(rooms: Array) -> void:
	if generator:
		generator.free()
	generator = keep(Rig.generator(Mission.grammar(Mission.LOCKED), rooms))
	var lock := load("res://addons/undercroft/starter/spawns/lock.tscn")
	generator.get_node("RoomEvolver").spawn_scenes = {"lock": lock}


func places() -> Array:
	var rooms := generator.level.get_rooms().map(func(it): return it.transform)
	return rooms + generator.level.get_spawns().map(func(it): return [it.id, it.transform])


func play_and_save(room: PackedScene) -> void:
	use([room])
	for spawn in generator.generate(2).get_spawns():
		spawn.state.mine = spawn.id
	saved = generator.level.to_json()
	before = places()


func load_with(rooms: Array) -> void:
	var ids := generator.level.get_spawns().map(func(it): return it.id)
	use(rooms)
	var level := generator.load_level(saved)
	check_eq(ids.map(func(id): return level.get_spawn(id).state.mine), ids)


func test_new_paint_names_and_order_change_nothing():
	play_and_save(scene(hall(), "user://hall.tscn"))
	shop.library = shop.make_library(["floor_new", "wall_new", "block_new", "prop_new"], 10)
	var room := hall()
	room.move_child(room.get_node("East"), 0)
	room.get_node("Walls").name = "Stone"
	load_with([scene(room, "user://moved/hall.tscn")])
	check_eq(places(), before)


func test_a_renamed_scene_is_known_by_its_uid():
	var id := ResourceUID.create_id()
	var write := func(room: RoomVolume, path: String) -> PackedScene:
		ResourceSaver.save(Rig.pack(room), path)
		var text := FileAccess.get_file_as_string(path)
		var head := '[gd_scene format=3 uid="%s"]' % ResourceUID.id_to_text(id)
		FileAccess.open(path, FileAccess.WRITE).store_string(head + text.substr(text.find("\n")))
		ResourceUID.add_id(id, path)
		return load(path)
	play_and_save(write.call(hall(), "res://tests/hall_one.tscn"))
	ResourceUID.remove_id(id)
	check(ResourceUID.id_to_text(id) in saved)
	var room := hall()
	room.move_child(room.get_node("East"), 0)
	load_with([scene(hall(), "user://twin.tscn"), write.call(room, "res://tests/hall_two.tscn")])
	check_eq(generator.level.get_start_room().scene, "res://tests/hall_two.tscn")
	ResourceUID.remove_id(id)
	for path in ["res://tests/hall_one.tscn", "res://tests/hall_two.tscn"]:
		DirAccess.remove_absolute(path)


func test_a_spawn_steps_out_of_a_new_prop():
	play_and_save(scene(hall(), "user://hall.tscn"))
	var key := generator.level.get_spawns("key")[0]
	var crate := StaticBody3D.new()
	crate.position = generator.level.get_room(key.room).transform.inverse() * key.transform.origin
	var shape := CollisionShape3D.new()
	shape.shape = BoxShape3D.new()
	shape.shape.size = Vector3(1.8, 4, 1.8)
	crate.add_child(shape)
	var room := hall()
	room.add_child(crate)
	var cell := key.cell
	expect_warning("nearest free place")
	load_with([scene(room, "user://hall.tscn")])
	check_eq(generator.level.get_spawn(key.id).cell.distance_to(cell), 1.0)
	check_eq(await Judge.new().faults(generator), [])


func test_a_larger_room_is_fitted_again_unless_the_old_one_is_kept():
	play_and_save(scene(hall(), "user://hall.tscn"))
	var old := hall()
	old.weight = 0
	var larger := scene(hall(7), "user://hall.tscn")
	load_with([larger, scene(old, "user://old.tscn")])
	check_eq(places(), before)
	expect_warning("no longer fitted together")
	expect_warning("nearest free place")
	load_with([larger])
	check("user://hall.tscn" in generator.last_warnings[-1])
	check_eq(await Judge.new().faults(generator), [])


func test_a_save_of_the_first_release_outlives_a_repaint_of_every_room():
	generator = keep(Record.generator("starter"))
	var text := FileAccess.get_file_as_string("res://tests/released/0.1.0/saves/starter_isaac_3.json")
	generator.load_level(text)
	before = places()
	var builder: SpaceBuilder = generator.get_node("SpaceBuilder")
	var repaint := func(old: PackedScene) -> PackedScene:
		var room: RoomVolume = old.instantiate()
		room.scene_file_path = ""
		room.find_children("*", "GridMap")[0].name = "Renamed"
		room.move_child(room.find_children("*", "ConnectionMarker")[-1], 0)
		return scene(room, "user://patched/" + old.resource_path.get_file())
	builder.rooms.assign(builder.rooms.map(repaint))
	check(generator.load_level(text) != null)
	check_eq(places(), before)
