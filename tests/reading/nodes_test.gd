extends "reading_case.gd"
## A room's nodes work in a level as they do in the room's own scene.

const CHEST := """
[node name="Chest" parent="." instance_placeholder="%s"]
position = Vector3(4, 0, 4)
"""

var shop := Workshop.new()


func test_an_animation_moves_a_gridmap_or_its_parent():
	for target: String in ["Lift", "Lift/Stone"]:
		var room := shop.room()
		var stone := shop.layer(add(room, Node3D.new(), "Lift"), "Stone")
		stone.collision_layer = 0
		stone.set_cell_item(Vector3i(1, 0, 1), Workshop.PROP)
		animate(room, target + ":position", Vector3.ZERO, Vector3.DOWN * 3)
		var own := level_of(room).get_goal_room().instance
		own.get_node("Player").play("go")
		own.get_node("Player").seek(1, true)
		check_eq(own.to_local(own.get_node("Lift/Stone").global_position).y, -3.0)
		check_eq(own.get_node("Lift/Stone").get_used_cells().size(), 1)
		check(not own.has_node("Floor"), "the others are still merged")


func test_a_gridmap_that_something_refers_to_stays_in_its_room():
	var scripts := {
		"path": "@onready var map = $Floor",
		"text": "@onready var map = get_node('./Floor')",
		"export": "@export var map: GridMap",
		"array": "@export var maps: Array[NodePath]",
		"none": "# The Floor is merged.\nvar other = 'Floors'",
	}
	for way: String in scripts.keys() + ["unique", "signal"]:
		var room := shop.room()
		var map: GridMap = room.get_node("Floor")
		room.set_script(compile("extends RoomVolume\n" + scripts.get(way, "")))
		room.set("map", map if way == "export" else null)
		room.set("maps", Array([^"Floor"], TYPE_NODE_PATH, &"", null))
		map.owner = room
		map.unique_name_in_owner = way == "unique"
		if way == "signal":
			add(room, Timer.new(), "Timer").timeout.connect(map.hide, CONNECT_PERSIST)
		var own := level_of(room).get_goal_room().instance
		check_eq([own.has_node("Floor"), own.has_node("Walls")], [way != "none", false], way)
		if "map" in own:
			check_eq(own.map.get_used_cells().size(), 9, way)


func test_a_placeholder_stays_one():
	var path := "user://placeholder_room.tscn"
	ResourceSaver.save(Rig.pack(shop.room()), path)
	var text := FileAccess.get_file_as_string(path) + CHEST % LOCK.resource_path
	FileAccess.open(path, FileAccess.WRITE).store_string(text)
	var placed := generator_of([load(path)], ROW).generate(1).get_goal_room()
	var chest: Node3D = placed.instance.get_node("Chest").create_instance()
	check(chest.global_position.is_equal_approx(placed.transform * Vector3(4, 0, 4)))


func test_baked_light_survives_beside_doorways_in_another_gridmap():
	var level := level_of(_baked("Floor"))
	for placed in level.get_rooms():
		var light: LightmapGI = placed.instance.get_node("Light")
		var user := light.get_node(light.light_data.get_user_path(0))
		check(user.get("baked_meshes").size() > 0)


func test_a_baked_gridmap_that_a_doorway_changes_gets_a_warning():
	var room := _baked("Walls")
	says(room, ['GridMap "Walls"', "lightmap", "of their own"])
	room.free()


func test_a_piece_that_is_switched_off_loses_all_its_collision():
	for is_csg: bool in [false, true]:
		var holder := Node3D.new()
		if is_csg:
			Box.box(holder, "Board", Vector3(1.2, 0.6, 0.2))
		else:
			body(holder, Vector3(1.2, 0.6, 0.2), Vector3.ZERO).process_mode = PROCESS_MODE_ALWAYS
		var shelf := Rig.pack(holder)
		shelf.take_over_path("res://shelf_%s.tscn" % is_csg)
		var room := shop.room()
		room.set_script(compile("extends RoomVolume"))
		for marker: Node3D in room.find_children("*", "ConnectionMarker", false, false):
			var at := marker.transform.translated_local(Vector3(0, 1.1, -0.7))
			add(room, shelf.instantiate(), "Shelf", {"transform": at})
		var level := level_of(room)
		await settle()
		for door in level.get_doors():
			check(is_free(door.position, 0.5), "CSG: %s" % is_csg)
		level.get_goal_room().instance.find_parent("SpaceBuilder").get_parent().free()


func test_open_sky_is_suggested_until_a_room_has_it_or_a_ceiling():
	var room: RoomVolume = keep(shop.room())
	check(room._inspect().suggests_open_sky)
	room.open_sky = true
	check(not room._inspect().suggests_open_sky)
	room.open_sky = false
	var roof: MeshInstance3D = add(room, MeshInstance3D.new(), "Roof", {"mesh": PlaneMesh.new()})
	roof.position = Vector3(3, 4.5, 3)
	check(room._inspect().suggests_open_sky, "a canopy is no ceiling")
	roof.mesh.size = Vector2(6, 6)
	check(not room._inspect().suggests_open_sky)
	check(not keep(Box.room())._inspect().suggests_open_sky)


func _baked(title: String) -> RoomVolume:
	var room := shop.room()
	room.get_node(title).make_baked_meshes()
	var light: LightmapGI = add(
		room, LightmapGI.new(), "Light", {"light_data": LightmapGIData.new()}
	)
	light.light_data.add_user("../" + title, Rect2(0, 0, 1, 1), 0, 0)
	return room
