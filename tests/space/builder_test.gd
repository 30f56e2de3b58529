extends "res://tests/test_case.gd"

const Rig := preload("rig.gd")
const Workshop := preload("workshop.gd")

var shop := Workshop.new()


func test_each_faulty_room_is_named_and_the_previous_level_stays():
	var generator := _generator([shop.room()])
	var builder: SpaceBuilder = generator.get_node("SpaceBuilder")
	generator.generate(1)
	var before := Rig.snapshot(generator)
	var good := builder.rooms[0]
	var faults := {
		"rooms[1] is empty": null,
		"its root is a Node2D": Rig.pack(Node2D.new()),
		"cannot be instantiated": PackedScene.new(),
		"it has no cells": Rig.pack(RoomVolume.new()),
		'marker "North" is off the floor': _changed("North", "position", Vector3(3, 9, 1)),
		'marker "East" is off the floor': _changed("East", "position", Vector3(1e30, 0, 0)),
		'marker "North" faces inward': _changed("North", "rotation", Vector3(0, PI, 0)),
		'marker "West" points to no side': _changed("West", "rotation", Vector3(PI / 2, 0, 0)),
		'marker "West" has size': _changed("West", "size", Vector3i(0, 1, 1)),
		'seal_item "lava"': _changed("South", "seal_item", "lava"),
		'"Walls" has cells but no MeshLibrary': _changed("Walls", "mesh_library", null),
		"which its MeshLibrary lacks": _changed("Walls", "mesh_library", MeshLibrary.new()),
		'"Walls" has the cell size': _changed("Walls", "cell_size", Vector3.ONE),
		'"Walls" is scaled, tilted': _changed("Walls", "rotation", Vector3(0.3, 0, 0)),
		"its role is 7": _changed(".", "role", 7),
		"its max_count is -1": _changed(".", "max_count", -1),
		"its weight is NaN": _changed(".", "weight", NAN),
	}
	for fault: String in faults:
		builder.rooms = [good, faults[fault]]
		check(fault in "".join(builder.validate()), "%s in %s" % [fault, builder.validate()])
		expect_error(fault)
		check_eq(generator.generate(2), null)
		check("rooms[1]" in generator.last_error, generator.last_error)
	check_eq(Rig.snapshot(generator), before)
	builder.rooms = [good, good]
	check_eq(builder.validate(), PackedStringArray())
	check(generator.generate(2) != null and generator.last_error.is_empty())


func test_faulty_settings_are_named():
	for case in [
		["rooms", [] as Array[PackedScene], "There are no rooms"],
		["item_roles", {"floor": "lava"}, 'item_roles["floor"] is "lava"'],
		["item_roles", {0: "floor"}, "item_roles has the key 0"],
		["loop_chance", NAN, "loop_chance"],
		["boredom", 0.0, "boredom"],
		["max_storeys", -1, "max_storeys is -1"],
		["registers", {"hard": "very"}, 'register "hard"'],
		["bounds", AABB(Vector3.ZERO, Vector3(1, 1, 1)), "bounds holds no whole cell"],
		["bounds", AABB(Vector3(NAN, 0, 0), Vector3(90, 9, 90)), "bounds holds no whole cell"],
		["bounds", AABB(Vector3.ZERO, Vector3(8, 0, 8)), "bounds"],
	]:
		var generator := _generator([shop.room()])
		generator.get_node("SpaceBuilder").set(case[0], case[1])
		expect_error(case[2])
		check_eq(generator.generate(1), null)
		check(case[2] in generator.last_error, generator.last_error)


func test_a_symbol_with_no_room_and_a_null_mission_are_named():
	var generator := _generator([_changed(".", "symbols", ["entrance", "goal"])])
	var builder: SpaceBuilder = generator.get_node("SpaceBuilder")
	check('symbol "normal"' in builder.validate()[0])
	expect_error('No room stands for symbol "normal"')
	check_eq(builder.build(generator.get_node("MissionGrammar").generate(1), 1), null)
	check('"normal"' in builder.last_error)
	expect_error("The mission to build is null")
	check_eq(builder.build(null, 1), null)
	check_eq(builder.get_child_count(), 0)
	builder.rooms = [_changed(".", "symbols", ["entrance"])]
	check_eq(builder.validate().size(), 1)
	check('the symbols "goal", "normal"' in builder.validate()[0], builder.validate()[0])


func test_bounds_and_the_storey_limit_hold():
	var generator: UndercroftGenerator = keep(Rig.generator())
	var builder: SpaceBuilder = generator.get_node("SpaceBuilder")
	builder.bounds = AABB(Vector3(30, 0, -300), Vector3(120, 0, 180))
	builder.max_storeys = 1
	for level_seed in 5:
		var level := generator.generate(level_seed)
		var limit := AABB(Vector3(30, -99, -300), Vector3(120, 198, 180))
		check(level.get_rooms().all(func(room): return limit.encloses(room.bounds)))
		var height := level.get_doors()[0].cells[0].y
		check(level.get_doors().all(func(door): return door.cells[0].y == height))


func test_registers_and_max_count_steer_the_choice_of_rooms():
	var generator := _generator([_changed(".", "tags", ["dark"]), _changed(".", "max_count", 0)])
	var builder: SpaceBuilder = generator.get_node("SpaceBuilder")
	var uses := func():
		return generator.generate(1).get_rooms().filter(func(r): return "[0]" in r.scene).size()
	check(uses.call() in [2, 3, 4])
	builder.registers = {"dark": 0}
	check_eq(uses.call(), 0)
	builder.registers = {"dark": 1e6}
	check_eq(uses.call(), 6)
	builder.rooms[1] = _changed(".", "weight", 1e-9)
	builder.rooms[0] = _changed(".", "max_count", 2)
	expect_warning("no room has that tag")
	check_eq(uses.call(), 2)


func test_roles_come_from_item_roles_then_names_then_shapes():
	var named := _generator([shop.room()]).generate(1).get_solution_route()
	shop.library = shop.make_library(["a", "b", "c", "d"])
	var roles := func(assigned: Dictionary):
		var items := SpaceBuilder._describe_items(shop.library, assigned, shop.cell_size)
		return items.map(func(item): return "%s by %s" % [item.role, item.source])
	check_eq(
		roles.call({}), ["floor by shape", "wall by shape", "block by shape", "decor by shape"]
	)
	check_eq(_generator([shop.room()]).generate(1).get_solution_route(), named)
	shop.library.set_item_name(0, "ceiling")
	check_eq(roles.call({"d": " Pillar"})[3], "pillar by item_roles")
	var generator := _generator([shop.room()])
	check_eq(generator.generate(1).get_solution_route(), named, "collision comes before the name")
	shop.library.set_item_shapes(0, [])
	check("off the floor" in generator.get_node("SpaceBuilder").validate()[0])
	generator.get_node("SpaceBuilder").item_roles = {&"ceiling": &"floor"}
	expect_warning("collision")
	check_eq(generator.generate(1).get_solution_route(), named)


func test_the_starter_kit_s_structure_is_known_by_its_shapes_alone():
	var library: MeshLibrary = load("res://addons/undercroft/starter/dungeon.meshlib").duplicate()
	var wanted := {}
	for title in [
		"floor_stone", "floor_carpet", "stairs", "wall", "wall_sealed", "block", "pillar"
	]:
		wanted[library.find_item_by_name(title)] = title.get_slice("_", 0)
	for id in library.get_item_list():
		if library.get_item_name(id).begins_with("decor"):
			wanted[id] = wanted.get(id, "harmless")
		library.set_item_name(id, "Mesh%d" % id)
	for item in SpaceBuilder._describe_items(library, {}, Vector3(3, 2, 3)):
		if wanted.get(item.id) == "harmless":
			check(item.role not in ["block", "stairs"], "item %d is %s" % [item.id, item.role])
		elif item.id in wanted:
			check_eq(item.role, wanted[item.id], "item %d" % item.id)


func test_a_scene_is_read_once_and_again_when_it_changes():
	var room := shop.room()
	var generator := _generator([room])
	var scene: PackedScene = generator.get_node("SpaceBuilder").rooms[0]
	var scripted := shop.room()
	scripted.get_node("Floor").set_script(_counting_script())
	var counted := _generator([scripted])
	Engine.set_meta("reads", 0)
	var first := generator.generate(1).get_hash()
	var built := 0
	for level_seed in 3:
		var rooms := generator.generate(level_seed).get_rooms()
		check(rooms.all(func(one): return one.instance == null), "cells need no instance")
		built += counted.generate(level_seed).get_rooms().size()
	check_eq(Engine.get_meta("reads"), 1 + built, "once to be read, and once for each room")

	var edited := scene.instantiate()
	edited.get_node("Walls").set_cell_item(Vector3i(1, 0, 1), Workshop.PROP)
	scene.pack(edited)
	edited.free()
	var second := generator.generate(1).get_hash()
	check(second != first, "a repainted scene is read again")
	shop.library.set_item_name(Workshop.PROP, "lamp")
	check(generator.generate(1).get_hash() != second, "so is one whose library has changed")
	Engine.remove_meta("reads")


func test_a_change_to_an_inner_scene_is_seen():
	var decor := shop.layer(keep(Node.new()), "Decor")
	decor.set_cell_item(Vector3i(1, 0, 1), Workshop.PROP)
	var inner := PackedScene.new()
	inner.pack(decor)
	inner.take_over_path("res://inner_layer.tscn")
	var room := shop.room()
	room.add_child(inner.instantiate(PackedScene.GEN_EDIT_STATE_INSTANCE))
	var generator := _generator([room])
	generator.generate(1)
	var before := Rig.cells(generator).size()
	decor.set_cell_item(Vector3i(1, 0, 0), Workshop.PROP)
	inner.pack(decor)
	generator.generate(1)
	check_eq(Rig.cells(generator).size(), before + 6)


func test_rooms_carry_their_nodes_and_layers_keep_their_settings():
	var room := shop.room()
	var source := "var saw\nfunc _ready(): saw = [owner.get_meta('room_id'), $'../North'.size]"
	room.add_child(Rig.scripted("Node3D", source).instantiate(), true)
	room.get_node("Walls").collision_layer = 6
	room.get_node("Walls").add_to_group("solid", true)
	var generator := _generator([room])
	for placed in generator.generate(1).get_rooms():
		check_eq(placed.instance.get_node("Node3D").saw, [placed.id, Vector3i.ONE])
	var maps := Rig.maps(generator)
	check_eq(maps.map(func(map): return String(map.name)), ["Floor", "Walls", "Sides"])
	check_eq([maps[1].collision_layer, maps[1].is_in_group("solid")], [6, true])
	check(maps[1].mesh_library == shop.library, "one library is used as it is")


func test_a_room_with_no_scripts_keeps_all_but_its_layers_and_markers():
	var room := shop.room()
	room.add_to_group("crypts", true)
	room.set_meta("music", "drips")
	room.process_mode = Node.PROCESS_MODE_ALWAYS
	for node: Node in [Timer.new(), MeshInstance3D.new()]:
		room.add_child(node, true)
	var look: MeshInstance3D = room.get_node("MeshInstance3D")
	look.mesh = BoxMesh.new()
	look.mesh.resource_local_to_scene = true
	look.owner = room
	look.unique_name_in_owner = true
	room.get_node("Timer").timeout.connect(look.hide, CONNECT_PERSIST)
	room.get_node("North").add_to_group("exits", true)
	var nodes := _generator([room]).generate(1).get_rooms().map(func(one): return one.instance)
	var first: Node = nodes[0]
	check_eq(
		first.get_children().map(func(node): return node.name),
		[&"North", &"Timer", &"MeshInstance3D"]
	)
	check(first.is_in_group("crypts") and first.get_meta("music") == "drips")
	check_eq(first.process_mode, Node.PROCESS_MODE_ALWAYS)
	first.get_node("Timer").timeout.emit()
	var looks := nodes.map(func(node): return node.get_node("%MeshInstance3D"))
	check_eq([looks[0].visible, looks[1].visible], [false, true])
	check(looks[0].mesh != looks[1].mesh)


func test_a_seal_that_no_layer_has_space_for_gets_one_of_its_own():
	var room := shop.room()
	room.get_node("Sides").free()
	for marker: Node3D in room.find_children("*", "ConnectionMarker", false, false):
		var walls: GridMap = room.get_node("Walls")
		walls.set_cell_item(walls.local_to_map(marker.position), Workshop.PROP)
	var generator := _generator([room])
	expect_warning("walk or fall out")
	generator.generate_async(1)
	var level: GeneratedLevel = await generator.generated
	var seals: GridMap = generator.find_child("Seals", true, false)
	check_eq(seals.get_used_cells().size(), 6 * 4 - 2 * level.get_doors().size())
	var built := Rig.snapshot(generator)
	generator.generate(1)
	check_eq(Rig.snapshot(generator), built)


func test_the_designer_s_nodes_stay_and_nothing_generated_is_saved():
	var generator: UndercroftGenerator = Rig.generator()
	for stage in generator.get_children():
		var own := GridMap.new()
		own.name = "Level"
		stage.add_child(own)
	var scene := Rig.pack(generator)
	generator = keep(scene.instantiate())
	var own_nodes := generator.find_children("*")
	generator.generate(1)
	generator.generate(2)
	var saved := PackedScene.new()
	saved.pack(generator)
	check_eq(saved.get_state().get_node_count(), scene.get_state().get_node_count())
	generator.clear()
	check_eq(generator.find_children("*", "", true, false), own_nodes)
	check_eq(generator.level, null)


func _counting_script() -> GDScript:
	var script := GDScript.new()
	script.source_code = "extends GridMap\nfunc _init(): "
	script.source_code += "Engine.set_meta('reads', Engine.get_meta('reads', 0) + 1)"
	script.reload()
	return script


func _generator(rooms: Array) -> UndercroftGenerator:
	return keep(Workshop.generator(rooms))


func _changed(path: NodePath, property: String, value: Variant) -> PackedScene:
	var room := shop.room()
	room.get_node(path).set(property, value)
	return Rig.pack(room)


func test_a_room_on_its_own_is_evolved_with_the_builder_s_item_roles():
	var workshop := Workshop.new()
	workshop.library = workshop.make_library(["decor_slab", "wall", "block", "prop"])
	workshop.library.set_item_shapes(Workshop.FLOOR, [])
	var room: RoomVolume = keep(workshop.room(5))
	room.profile = load("res://addons/undercroft/profiles/treasure.tres")
	var generator = keep(Rig.generator())
	var evolver: RoomEvolver = generator.get_node("RoomEvolver")
	check("off the floor" in evolver.validate_room(room)[0])
	generator.get_node("SpaceBuilder").item_roles = {"decor_slab": "floor"}
	check(evolver.evolve_room(room, 1).size() >= 2)
