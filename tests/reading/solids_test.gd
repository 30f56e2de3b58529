extends "reading_case.gd"
## The reader finds the solids that Godot's physics has, in the room's scene and in a level.

const SPOT := Vector3(1.6, 0, 1.6)
const CRATE := Vector3(1, 4, 1)


func test_every_type_of_shape():
	var hull := ConvexPolygonShape3D.new()
	hull.points = BoxMesh.new().get_faces()
	for shape: Shape3D in [
		SphereShape3D.new(),
		CapsuleShape3D.new(),
		CylinderShape3D.new(),
		hull,
		BoxMesh.new().create_trimesh_shape()
	]:
		var room := Box.room()
		body(room, shape, SPOT + Vector3.UP * 0.9, {"scale": Vector3.ONE * 1.3})
		await _agrees(room, true, shape.get_class())
	var room := Box.room()
	var outline := PackedVector2Array(
		[Vector2(-1, 0), Vector2(-1, 2), Vector2(0.5, 2), Vector2(0.5, 0)]
	)
	add(body(room, null, SPOT), CollisionPolygon3D.new(), "Polygon", {"polygon": outline})
	await _agrees(room, true, "a polygon")


func test_nodes_that_do_not_follow_their_parents():
	for is_top_level: bool in [false, true]:
		var room := Box.room()
		var folder: Node = add(room, Node3D.new(), "Moved", {"position": Vector3(-3, 0, -1)})
		if not is_top_level:
			folder = add(folder, Node.new(), "Plain")
		body(folder, CRATE, SPOT, {"top_level": is_top_level})
		await _agrees(room, true, "top_level: %s" % is_top_level)


func test_such_a_node_is_in_place_when_it_is_ready_and_follows_the_generator():
	var room := Box.room()
	var source := "extends StaticBody3D\nvar seen\nfunc _ready(): seen = global_position"
	body(add(room, Node.new(), "Plain"), CRATE, SPOT).set_script(compile(source))
	var placed := level_of(room).get_goal_room()
	var crate: Node3D = placed.instance.get_node("Plain/Body")
	check(crate.seen.is_equal_approx(placed.transform * SPOT), str(crate.seen))
	placed.instance.find_parent("SpaceBuilder").position.y = 50
	await settle()
	check(crate.global_position.is_equal_approx(placed.instance.to_global(SPOT)))


func test_disabled_bodies():
	var disabled := {"process_mode": Node.PROCESS_MODE_DISABLED}
	for case: Array in [
		[{}, false],
		[{"process_mode": Node.PROCESS_MODE_ALWAYS}, true],
		[{"disable_mode": CollisionObject3D.DISABLE_MODE_KEEP_ACTIVE}, true],
	]:
		var room := Box.room()
		body(add(room, Node3D.new(), "Off", disabled), CRATE, SPOT, case[0])
		await _agrees(room, case[1], str(case[0]))
	var room := Box.room()
	Box.box(add(room, Node3D.new(), "Off", disabled), "Crate", CRATE, SPOT).visible = false
	await _agrees(room, true, "CSG keeps its body while it is disabled and hidden")


func test_csg_along_a_path():
	var outline := PackedVector2Array(
		[Vector2(-0.1, 0), Vector2(-0.1, 2), Vector2(0.1, 2), Vector2(0.1, 0)]
	)
	for is_local: bool in [false, true]:
		for is_operand: bool in [false, true]:
			var room := Box.room()
			var line: Path3D = add(room, Path3D.new(), "Line", {"curve": Curve3D.new()})
			line.position.x = 1
			line.curve.add_point(Vector3(0, 0, 2.5))
			line.curve.add_point(Vector3(0, 0, 0.5))
			var parent: Node = room
			if is_operand:
				parent = add(room, CSGCombiner3D.new(), "Tree", {"use_collision": true})
			var wall: CSGPolygon3D = add(parent, CSGPolygon3D.new(), "Wall", {"polygon": outline})
			wall.use_collision = true
			wall.position.x = SPOT.x - (0.0 if is_local else line.position.x)
			wall.path_local = is_local
			wall.path_node = wall.get_path_to(line)
			wall.mode = CSGPolygon3D.MODE_PATH
			await _agrees(room, true, "local: %s, operand: %s" % [is_local, is_operand])


func test_only_the_solid_layers_are_read():
	var room := Box.room()
	body(room, Vector3(2, 3, 0.2), Vector3(0, 1.5, -3.9), {"collision_layer": 2})
	Box.box(room, "Mist", Vector3(0.2, 3, 2), Vector3(3.9, 1.5, 0)).collision_layer = 4
	var builder := generator_of([Rig.pack(room)], ROW).get_node("SpaceBuilder")
	for case: Array in [[3, 'node "Body"'], [5, 'node "Mist"'], [0, "solid_layers"]]:
		builder.solid_layers = case[0]
		check(case[1] in "".join(builder.validate()), str(builder.validate()))
	builder.solid_layers = 9
	check_eq(builder.validate(), PackedStringArray())


func test_navigation_covers_a_gridmap_on_another_layer():
	var shop := Workshop.new()
	for layers: int in [1, 3]:
		var room := shop.room(5)
		var bush := shop.layer(room, "Bush")
		bush.collision_layer = 2
		bush.set_cell_item(Vector3i(2, 0, 2), Workshop.BLOCK)
		var level := level_of(room, {"solid_layers": layers, "build_navigation": true})
		check_eq(_is_on_mesh(level, Vector3(5, 0, 5)), layers == 1)


func test_navigation_keeps_out_of_obstacles():
	var corners := [Vector3.ZERO, Vector3(2, 0, 0), Vector3(2, 0, 1), Vector3(0, 0, 1)]
	var square := {"vertices": PackedVector3Array(corners), "rotation": Vector3(0, PI / 2, 0)}
	# Each with a place that is covered, and one that is not.
	for case: Array in [
		[square, Vector3(1.1, 0, 1.1), Vector3(0.6, 0, -1.4)],
		[{"radius": 1.0}, Vector3(2.1, 0, 0.1), Vector3(1.2, 0, 0.1)],
		[
			{"radius": 1.0, "carve_navigation_mesh": true},
			Vector3(1.3, 0, 0.1),
			Vector3(0.6, 0, 0.1)
		],
		[{"radius": 1.0, "affect_navigation_mesh": false}, Vector3(0.1, 0, 0.1), Vector3.INF],
		[{"radius": 1.0, "position": Vector3.UP * 2}, Vector3(0.1, 0, 0.1), Vector3.INF],
	]:
		var room := Box.room()
		var settings: Dictionary = case[0].merged({"affect_navigation_mesh": true})
		add(room, NavigationObstacle3D.new(), "Lava", settings)
		var level := level_of(room, {"build_navigation": true})
		check(_is_on_mesh(level, case[1]), "%s is covered with %s" % [case[1], settings])
		if case[2].is_finite():
			check(not _is_on_mesh(level, case[2]), "%s is bare with %s" % [case[2], settings])


func test_an_edited_shape_mesh_or_library_shape_is_read_again():
	var shape := BoxShape3D.new()
	var mesh := BoxMesh.new()
	var room := Box.room()
	body(room, shape, Vector3(0, 0.5, 0))
	add(room, CSGMesh3D.new(), "Rock", {"mesh": mesh, "use_collision": true})
	var builder := generator_of([Rig.pack(room)], ROW).get_node("SpaceBuilder")
	for resource: Resource in [shape, mesh]:
		check_eq(builder.validate(), PackedStringArray())
		resource.size = Vector3(7.4, 6, 1)
		check(builder.validate().size() > 0, "a wall now parts the room")
		resource.size = Vector3.ONE
	var shop := Workshop.new()
	var painted := shop.room(5)
	painted.get_node("Walls").set_cell_item(Vector3i(2, 0, 2), Workshop.PROP)
	var generator := generator_of([Rig.pack(painted)], ROW)
	generator.get_node("SpaceBuilder").build_navigation = true
	check(_is_on_mesh(generator.generate(1), Vector3(6.6, 0, 5.1)))
	shop.library.get_item_shapes(Workshop.PROP)[0].size = Vector3(3, 3, 3)
	check(not _is_on_mesh(generator.generate(1), Vector3(6.6, 0, 5.1)))


func test_what_is_not_read_exactly_is_named_and_not_guaranteed():
	for case: Array in [
		[WorldBoundaryShape3D.new(), Vector3.ONE, "WorldBoundaryShape3D"],
		[SeparationRayShape3D.new(), Vector3.ONE, "no surface"],
		[SphereShape3D.new(), Vector3(1, 2, 1), "scaled unevenly"],
	]:
		var room: RoomVolume = Box.room()
		body(room, case[0], SPOT, {"scale": case[1]})
		says(room, ['node "Body"', case[2]])
		room.free()
	var room := Box.room()
	body(add(room, Node3D.new(), "Lift"), CRATE, SPOT)
	check_eq(room._inspect().messages, PackedStringArray())
	animate(room, "Lift:position:y", 0.0, 3.0)
	says(room, ['node "Lift/Body" can move', "AnimatableBody3D"])
	room.free()
	var shop := Workshop.new()
	var wall := shop.library.get_item_shapes(Workshop.WALL)
	shop.library.set_item_shapes(Workshop.WALL, wall + [SeparationRayShape3D.new(), wall[1]])
	room = shop.room()
	says(room, ['item "wall" of GridMap "Walls"', "no surface"])
	room.free()


func test_a_wall_that_a_body_passes_from_inside_is_named():
	for case: Array in [[0.0, false, false], [PI, false, true], [PI, true, false]]:
		var room: RoomVolume = keep(Box.room())
		Box.cut(room.get_node("Shell"), Vector3(2.5, 0, -4), 0, Vector2(1.5, 2.5))
		var sheet := QuadMesh.new().create_trimesh_shape()
		sheet.backface_collision = case[1]
		var turn := {"scale": Vector3.ONE * 2.5, "rotation": Vector3.UP * case[0]}
		body(room, sheet, Vector3(2.5, 1.25, -3.9), turn)
		await settle()
		check_eq(is_free(Vector3(2.5, 0, -3.7), 0.3), case[2], "physics with %s" % [case])
		var messages := "".join(room._inspect().messages)
		check_eq('node "Body" faces away' in messages, case[2], messages)
		room.free()


func test_a_scaled_root_gets_a_warning():
	var room: RoomVolume = keep(Box.room())
	room.transform = Transform3D(Basis(Vector3.UP, 1), Vector3(5, 1, 0))
	check_eq(room._inspect().messages, PackedStringArray())
	room.scale *= 2
	says(room, ["scale", "root"])


## The room is read as physics has it, and `is_solid` at SPOT in its own scene and in a level.
func _agrees(room: RoomVolume, is_solid: bool, title: String) -> void:
	var scene := Rig.pack(room)
	room = keep(scene.instantiate())
	await settle()
	var places := Array(room._inspect().get("places", []))
	check(places.all(is_free.bind(0.2)), title + ": the agent stands in no solid")
	var is_near := func(place: Vector3): return place.distance_to(SPOT) < 0.2
	check_eq([_is_hit(room.transform), places.any(is_near)], [is_solid, not is_solid], title)
	room.free()
	var generator := generator_of([scene], ROW)
	var level := generator.generate(1)
	await settle()
	for placed in level.get_rooms():
		check_eq(_is_hit(placed.transform), is_solid, title + " in a level")
		check(is_free(placed.transform * (SPOT * -1), 0.2), title + " is nowhere else")
	generator.free()


## Whether a ray toward SPOT hits anything, in a room that stands at `room`.
func _is_hit(room: Transform3D) -> bool:
	var to := SPOT + Vector3(0, 0.9, 0.03)
	var ray := PhysicsRayQueryParameters3D.create(room * (to + Vector3.RIGHT * 1.5), room * to)
	ray.hit_back_faces = true
	return not get_viewport().world_3d.direct_space_state.intersect_ray(ray).is_empty()


## Whether the navigation mesh lies over or under a point of the level's first room.
func _is_on_mesh(level: GeneratedLevel, point: Vector3) -> bool:
	var region: NavigationRegion3D = find_children("Navigation", "", true, false)[-1]
	var at := region.to_local(level.get_start_room().transform * point)
	var mesh := region.navigation_mesh
	var vertices := mesh.get_vertices()
	for index in mesh.get_polygon_count():
		var corners := Array(mesh.get_polygon(index)).map(func(it): return vertices[it])
		var flat := PackedVector2Array(corners.map(func(it): return Vector2(it.x, it.z)))
		if Geometry2D.is_point_in_polygon(Vector2(at.x, at.z), flat):
			return true
	return false
