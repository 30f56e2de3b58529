extends "res://tests/test_case.gd"
## Whatever a room's GridMaps are like, the level shows each mesh where the room's scene does.

const Rig := preload("rig.gd")
const Workshop := preload("workshop.gd")

var shop := Workshop.new()


func test_all_24_orientations_under_4_turns_agree_with_the_engine():
	var room := shop.room(5)
	var props := _ornaments(room, "Props")
	for index in 24:
		props.set_cell_item(Vector3i(index % 5, 0, floori(index / 5.0)), Workshop.PROP, index)
	_check_like_scenes([room])


func test_each_way_of_centring_cells():
	for flags in 8:
		var room := shop.room()
		var shift := Vector3(flags & 1, flags >> 1 & 1, flags >> 2) * shop.cell_size / 2
		for child in room.get_children():
			if child is GridMap:
				child.cell_center_x = flags & 1 == 0
				child.cell_center_y = flags & 2 == 0
				child.cell_center_z = flags & 4 == 0
			else:
				child.position -= shift
		_check_like_scenes([_with_prop(room)])


func test_oblong_cells_take_half_turns_only():
	shop.cell_size = Vector3(2, 1, 3)
	shop.floor_top = -0.25
	shop.library = shop.make_library()
	_check_like_scenes([_with_prop(shop.room(5, 1))], [0, 2])


func test_offset_turned_and_scaled_layers():
	var room := shop.room(5)
	var offsets := [Vector3(1, 0, 1), Vector3(0.3, 0.4, -0.2), Vector3(2, 3, 4), Vector3(0, 0.1, 0)]
	for index in offsets.size():
		var props := _ornaments(room, "Props%d" % index)
		props.position = offsets[index]
		props.cell_center_x = index != 1
		props.set_cell_item(Vector3i(1, 0, 1), Workshop.PROP, 5 * index)
	var turned := _ornaments(room, "Turned")
	turned.transform = Transform3D(Basis(Vector3.UP, PI / 2), Vector3(0, 0, 10))
	turned.cell_scale = 0.5
	turned.set_cell_item(Vector3i(1, 0, 2), Workshop.PROP, 3)
	var other := shop.room()
	_ornaments(other, "Turned").set_cell_item(Vector3i(1, 0, 1), Workshop.PROP)
	_ornaments(other, "Props3").set_cell_item(Vector3i(1, 0, 1), Workshop.PROP)
	_check_like_scenes([room, other])


func test_a_room_whose_layers_and_markers_are_all_moved():
	var room := _with_prop(shop.room())
	var folder := Node3D.new()
	folder.position = Vector3(-7.3, 1.1, 20.5)
	for child in room.get_children():
		child.reparent(folder, false)
	room.add_child(folder)
	room.position = Vector3(100, 5, 3)
	_check_like_scenes([_with_prop(shop.room()), room])


func test_rooms_from_different_libraries():
	var first := _with_prop(shop.room())
	shop.library = shop.make_library(["floor", "wall", "block", "torch"], 2)
	_check_like_scenes([first, _with_prop(shop.room(5))])


func test_a_marker_may_stand_on_the_floor_or_on_the_very_edge():
	var plain := _generator([shop.room()]).generate(1).get_hash()
	for offset in [Vector3(0, -1.5, 0), Vector3(0, 0.25, -1), Vector3(0.9, -1.6, 0.9)]:
		var room := shop.room()
		for marker in room.find_children("*", "ConnectionMarker", false, false):
			marker.translate_object_local(offset)
		check_eq(_generator([room]).generate(1).get_hash(), plain, str(offset))


func test_wide_tall_and_thick_doorways_open_fully_and_seal_fully():
	for case in [[6, 0, Vector3i(2, 2, 1)], [9, 2, Vector3i(3, 2, 2)], [10, 3, Vector3i(2, 3, 3)]]:
		var size: Vector3i = case[2]
		var generator := _generator([shop.room(case[0], case[1], size)])
		var level := generator.generate(3)
		var whole := shop.room(case[0], case[1], size)
		var expected := Rig.cells(whole).size() * 6
		whole.free()
		expected -= level.get_doors().size() * 2 * size.x * size.y * size.z
		check_eq(Rig.cells(generator).size(), expected, "cells with doorways of %s" % size)
		await get_tree().physics_frame
		await get_tree().physics_frame
		for door in level.get_doors():
			var through := Vector3(door.cells[1] - door.cells[0]) * (size.z * 2 + 0.5)
			var along := through.normalized().cross(Vector3.UP) * 2
			for x in range(-1, size.x + 1):
				for y in size.y:
					var at := (
						door.position
						+ along * (x - (size.x - 1) / 2.0)
						+ Vector3.UP * (y * 3 + 0.5)
					)
					var is_open := _ray(generator, at - through, at + through).is_empty()
					check_eq(is_open, x in range(size.x), "%s of %s" % [Vector2i(x, y), size])
		generator.clear()


func test_spawns_stand_on_the_floor_of_two_generators_moved_and_turned():
	var generators := [Rig.generator("temple"), Rig.generator("temple", Rig.BLOCK)]
	for index in 2:
		var parent: Node3D = keep(Node3D.new())
		parent.transform = Transform3D(
			Basis(Vector3.UP, 0.7 + index), Vector3(900 * index, 13, -40)
		)
		parent.add_child(generators[index])
		generators[index].get_node("SpaceBuilder").position = Vector3(5, -2, 1)
		generators[index].get_node("RoomEvolver").rotation.y = 2.0
		generators[index].generate_async(7)
	while generators.any(func(one): return one.is_generating()):
		await get_tree().process_frame
	await get_tree().physics_frame
	await get_tree().physics_frame
	for generator: UndercroftGenerator in generators:
		var level := generator.level
		for spawn in level.get_spawns():
			var at := spawn.transform.origin
			var hit := _ray(generator, at + Vector3.UP * 0.6, at + Vector3.DOWN)
			check(hit and absf(hit.position.y - at.y) < 0.2, "%s stands on the floor" % spawn)
			check_eq(level.get_room_at(at).id, spawn.room)
			check_eq(level.world_to_cell(at), spawn.cell)
			check(level.get_room(spawn.room).bounds.grow(0.01).has_point(at))
			if spawn.instance:
				check(spawn.instance.global_transform.is_equal_approx(spawn.transform))


func _ray(generator: Node3D, from: Vector3, to: Vector3) -> Dictionary:
	var query := PhysicsRayQueryParameters3D.create(from, to)
	return generator.get_world_3d().direct_space_state.intersect_ray(query)


func _generator(rooms: Array) -> UndercroftGenerator:
	return keep(Workshop.generator(rooms))


## A layer on which nobody stands.
func _ornaments(room: RoomVolume, title: String) -> GridMap:
	var map := shop.layer(room, title)
	map.collision_layer = 0
	return map


func _with_prop(room: RoomVolume) -> RoomVolume:
	var map: GridMap = room.get_node("Walls")
	map.set_cell_item(Vector3i(1, 1, 1), map.mesh_library.get_item_list()[Workshop.PROP], 7)
	var light := OmniLight3D.new()
	light.name = "Lamp"
	light.position = Vector3(1, 2, 3)
	map.add_child(light)
	return room


## Puts each room's own scene where the level says that the room is, and compares the two.
func _check_like_scenes(rooms: Array, turns := [0, 1, 2, 3]):
	var generator := _generator(rooms)
	generator.transform = Transform3D(Basis(Vector3.UP, 0.5), Vector3(3, 4, 5))
	var scenes: Array = generator.get_node("SpaceBuilder").rooms
	var seen := {}
	for level_seed in 4:
		var level := generator.generate(level_seed)
		if not check(level != null):
			return
		var built := {}
		for piece: Array in _pieces(generator):
			built.get_or_add(piece[2].origin.round(), []).append(piece)
		var layers := {}
		var missing := 0
		for room in level.get_rooms():
			seen[room.turns] = true
			var original: Node3D = scenes[room.scene.to_int()].instantiate()
			original.transform = room.transform
			add_child(original)
			for piece: Array in _pieces(original):
				layers[piece[0]] = true
				missing += int(not built.get(piece[2].origin.round(), []).any(_is_same.bind(piece)))
			for lamp: Node3D in original.find_children("Lamp"):
				var carried: Node3D = room.instance.get_node(original.get_path_to(lamp))
				check(carried.global_transform.is_equal_approx(lamp.global_transform), "lamp")
			original.free()
		# Each door takes one wall from each of its rooms.
		check_eq(missing, 2 * level.get_doors().size(), "pieces that are not where they were")
		check_eq(Rig.maps(generator).filter(_has_cells).size(), layers.size())
		var start := level.get_spawns("start")[0]
		var ground: GridMap = generator.find_child("Floor", true, false)
		var top := ground.to_global(ground.map_to_local(start.cell)) + Vector3.UP * shop.floor_top
		# Collision is read to a thousandth of a metre.
		check(start.transform.origin.distance_to(top) < 0.002, "the start is on the floor")
	seen.sort()
	check_eq(seen.keys(), turns)


func _has_cells(map: GridMap) -> bool:
	return not map.get_used_cells().is_empty()


## For each cell, its layer, its mesh, and the global transforms of the mesh and of its shape.
func _pieces(root: Node) -> Array:
	var pieces := []
	for map: GridMap in Rig.maps(root):
		var library := map.mesh_library
		for cell in map.get_used_cells():
			var id := map.get_cell_item(cell)
			var basis := map.get_cell_item_basis(cell).scaled(Vector3.ONE * map.cell_scale)
			var pivot := map.global_transform * Transform3D(basis, map.map_to_local(cell))
			var look := pivot * library.get_item_mesh_transform(id)
			var shape: Transform3D = pivot * library.get_item_shapes(id)[1]
			pieces.append([map.name, library.get_item_mesh(id), look, shape])
	return pieces


func _is_same(a: Array, b: Array) -> bool:
	if a[2].origin.distance_to(b[2].origin) > 0.001 or a[3].origin.distance_to(b[3].origin) > 0.001:
		return false
	return a[0] == b[0] and a[1] == b[1] and a[2].basis.is_equal_approx(b[2].basis)
