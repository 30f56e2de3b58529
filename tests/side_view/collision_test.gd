extends "res://tests/test_case.gd"
## The verifier meets what the player's body meets.

const Scenes := preload("scenes.gd")
const TILES := "res://addons/undercroft/side_view/tiles.tres"


func tile_set(physics_layer: int, polygon: Rect2) -> TileSet:
	var tiles := TileSet.new()
	tiles.add_physics_layer()
	tiles.set_physics_layer_collision_layer(0, physics_layer)
	var atlas := TileSetAtlasSource.new()
	atlas.texture = ImageTexture.create_from_image(Image.create(16, 16, false, Image.FORMAT_RGB8))
	tiles.add_source(atlas, 0)
	atlas.create_tile(Vector2i.ZERO)
	var near := polygon.position
	var far := polygon.end
	var data := atlas.get_tile_data(Vector2i.ZERO, 0)
	data.add_collision_polygon(0)
	var points := [near, Vector2(far.x, near.y), far, Vector2(near.x, far.y)]
	data.set_collision_polygon_points(0, 0, points)
	return tiles


func layer(tiles: TileSet, cells: Array, alternative := 0) -> TileMapLayer:
	var made := TileMapLayer.new()
	made.name = "Extra"
	made.tile_set = tiles
	for cell: Vector2i in cells:
		made.set_cell(cell, 0, Vector2i.ZERO, alternative)
	return made


## A generator whose one chunk is 9 tiles of ground in row 12, with `extra` added.
func extender(extra: Node, has_gap := false) -> ChunkExtender:
	var chunk := PlatformChunk.new()
	var ground := TileMapLayer.new()
	ground.name = "Terrain"
	ground.tile_set = load(TILES)
	for x in [0, 1, 2, 6, 7, 8] if has_gap else range(9):
		ground.set_cell(Vector2i(x, 12), 0, Vector2i(0, 1))
	for x in [0, 8]:
		var anchor := ChunkAnchor.new()
		anchor.position = Vector2(x + 0.5, 11.5) * 16
		chunk.add_child(anchor, true)
	chunk.add_child(ground)
	chunk.add_child(extra, true)
	for node in chunk.find_children("*", "", true, false):
		node.owner = chunk
	var scene := PackedScene.new()
	scene.pack(chunk)
	chunk.free()
	var made: ChunkExtender = keep(Scenes.idle("ChunkExtender"))
	made.chunks = [scene]
	made.size = Vector2i(30, 22)
	return made


## Whether the route through the first chunk is all on foot. It must be, just if physics has no
## wall on it and a floor under it.
func check_walk(made: ChunkExtender, is_walk: bool, mask := 1) -> void:
	var level := made.generate(1)
	var route := level.get_route(level.start, level.start + Vector2i(7, 0))
	check_eq(route and route.all(func(move): return move.action == "walk"), is_walk)
	for frame in 3:
		await get_tree().physics_frame
	var feet := level.get_feet_position(level.start)
	var hits := func(from: Vector2, to: Vector2) -> bool:
		var ray := PhysicsRayQueryParameters2D.create(feet + from, feet + to, mask)
		return not made.get_world_2d().direct_space_state.intersect_ray(ray).is_empty()
	var is_clear: bool = not hits.call(Vector2(0, -8), Vector2(112, -8))
	var has_floor := func(x: int) -> bool: return hits.call(Vector2(x, -4), Vector2(x, 4))
	check_eq(is_clear and range(0, 113, 16).all(has_floor), is_walk, "physics")
	made.free()


func test_a_tile_fills_every_cell_that_its_polygon_does_also_when_flipped():
	var hanging := tile_set(1, Rect2(-8, -8, 16, 48))
	await check_walk(extender(layer(hanging, [Vector2i(4, 9)])), false)
	var flip := TileSetAtlasSource.TRANSFORM_FLIP_V
	await check_walk(extender(layer(hanging, [Vector2i(4, 9)], flip)), true)


func test_a_bridge_holds_only_if_it_collides_with_the_player():
	var cells := [Vector2i(3, 12), Vector2i(4, 12), Vector2i(5, 12)]
	var bridge := func(bits: int): return layer(tile_set(bits, Rect2(-8, -8, 16, 16)), cells)
	await check_walk(extender(bridge.call(1), true), true)
	await check_walk(extender(bridge.call(0), true), false)
	for property in ["enabled", "collision_enabled"]:
		var off: TileMapLayer = bridge.call(1)
		off.set(property, false)
		await check_walk(extender(off, true), false)
	expect_warning("physics layer 3 and not on layer 1")
	await check_walk(extender(bridge.call(4), true), false)
	for mask in [1, 5]:
		var made := extender(bridge.call(4), true)
		made.jump_model = JumpModel.new()
		made.jump_model.body_size = Vector2i(1, 2)
		made.jump_model.collision_mask = mask
		await check_walk(made, mask == 5, mask)


func crate() -> StaticBody2D:
	var body := StaticBody2D.new()
	var shape := CollisionShape2D.new()
	shape.shape = RectangleShape2D.new()
	shape.shape.size = Vector2(16, 16)
	body.add_child(shape)
	shape.owner = body
	return body


func test_a_static_body_is_in_the_way_as_a_node_and_as_a_scene_tile():
	var body := crate()
	var scene := PackedScene.new()
	scene.pack(body)
	body.position = Vector2(4.5, 11.5) * 16
	await check_walk(extender(body), false)
	var tiles := TileSet.new()
	var source := TileSetScenesCollectionSource.new()
	tiles.add_source(source, 0)
	var id := source.create_scene_tile(scene)
	await check_walk(extender(layer(tiles, [Vector2i(4, 11)], id)), false)


func test_a_layer_keeps_its_groups():
	var marked := layer(load(TILES), [])
	marked.add_to_group("ice", true)
	var made := extender(marked)
	made.generate(1)
	check_eq(get_tree().get_nodes_in_group("ice"), [made.get_node("Extra")])
