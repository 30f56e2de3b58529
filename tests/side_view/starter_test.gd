extends "res://tests/test_case.gd"
## The starter templates and chunks, over many seeds.

const Scenes := preload("scenes.gd")
## Her's table: the fewest and the most in a room, by difficulty.
const PUBLISHED := {
	"enemy": [[0, 2], [2, 4], [4, 6], [6, 8], [8, 10]],
	"trap": [[0, 1], [2, 3], [4, 5], [6, 7], [8, 9]],
}


func test_a_bare_node_makes_20_different_levels_from_20_seeds() -> void:
	for type in ["PlatformGrower", "ChunkExtender"]:
		var generator: Node2D = keep(ClassDB.instantiate(type))
		check(generator.level != null, "%s made a level when it was ready" % type)
		check_eq(generator.validate(), PackedStringArray())
		var seen := {}
		for seed in 20:
			generator.generate(seed)
			seen[hash(generator.get_node("Terrain").tile_map_data)] = seed
		check_eq(seen.size(), 20, type)
		generator.generate(7)
		check_eq(seen.get(hash(generator.get_node("Terrain").tile_map_data)), 7, "seed 7 again")


func test_1000_seeds_of_rooms_can_be_finished_at_each_difficulty() -> void:
	var grower: Node2D = keep(Scenes.idle("PlatformGrower"))
	for difficulty in 5:
		grower.difficulty = difficulty
		var finishable := 0
		for seed in 1000:
			var level: SideLevel = grower.lay_out(seed)
			finishable += int(level != null)
			if level != null and seed % 100 == 0:
				check_eq(level.get_dead_ends(), [], "difficulty %d, seed %d" % [difficulty, seed])
				check(not level.get_route(level.start, level.get_exits()[0]).is_empty())
		check_eq(finishable, 1000, "difficulty %d" % difficulty)


func test_1000_seeds_of_chunks_can_be_finished_and_use_every_chunk() -> void:
	var extender: Node2D = keep(Scenes.idle("ChunkExtender"))
	var finishable := 0
	var used := {}
	for seed in 1000:
		var level: SideLevel = extender.lay_out(seed)
		finishable += int(not level.get_route(level.start, level.get_exits()[0]).is_empty())
		if seed < 50:
			for piece in level.get_pieces():
				used[piece.scene] = true
	check_eq(finishable, 1000)
	check_eq(used.size(), Scenes.starter("chunks").size())
	check(used.size() >= 30)


func test_a_level_of_16000_columns_can_be_finished() -> void:
	var extender: Node2D = keep(Scenes.idle("ChunkExtender"))
	extender.size.x = 16000
	for seed in 5:
		var level: SideLevel = extender.lay_out(seed)
		check(not level.get_route(level.start, level.get_exits()[0]).is_empty(), "seed %d" % seed)
		check_eq(extender.load_level(level.to_json()).get_dead_ends(), [], "seed %d" % seed)


func test_every_starter_room_holds_the_published_counts() -> void:
	var grower: Node2D = keep(Scenes.idle("PlatformGrower"))
	var used := {}
	for difficulty in 5:
		grower.difficulty = difficulty
		var counts := {"enemy": [], "trap": []}
		for seed in 12:
			var level: SideLevel = grower.lay_out(seed)
			var rooms := level.get_pieces()
			for spawn in level.get_spawns():
				rooms[spawn.piece][spawn.kind] = rooms[spawn.piece].get(spawn.kind, 0) + 1
			for room in rooms:
				used[room.scene] = true
				for kind in counts:
					counts[kind].append(room.get(kind, 0))
		for kind in counts:
			check_eq([counts[kind].min(), counts[kind].max()], PUBLISHED[kind][difficulty], kind)
	check_eq(used.size(), 15)


func test_terrain_is_joined_as_its_peering_bits_say() -> void:
	var sides := {
		TileSet.CELL_NEIGHBOR_RIGHT_SIDE: Vector2i.RIGHT,
		TileSet.CELL_NEIGHBOR_LEFT_SIDE: Vector2i.LEFT,
		TileSet.CELL_NEIGHBOR_TOP_SIDE: Vector2i.UP,
		TileSet.CELL_NEIGHBOR_BOTTOM_SIDE: Vector2i.DOWN,
	}
	for type in ["PlatformGrower", "ChunkExtender"]:
		var generator: Node2D = keep(Scenes.idle(type))
		var level: SideLevel = generator.generate(3)
		var layer: TileMapLayer = generator.get_node("Terrain")
		var inner: Rect2i = level.get_pieces()[0].rect if type == "PlatformGrower" else level.bounds
		var wrong := []
		for cell in layer.get_used_cells().filter(inner.grow(-1).has_point):
			var tile := layer.get_cell_tile_data(cell)
			# Planks join only sideways.
			for side in sides.keys().slice(0, {-1: 0, 2: 2}.get(tile.terrain, 4)):
				var other := layer.get_cell_tile_data(cell + sides[side])
				var is_same := other != null and other.terrain == tile.terrain
				if is_same != (tile.get_terrain_peering_bit(side) == tile.terrain):
					wrong.append(cell)
		check_eq(wrong, [], type)


func test_each_template_works_as_a_level_of_one_room() -> void:
	var grower: Node2D = keep(Scenes.idle("PlatformGrower"))
	grower.iterations = 0
	expect_warning("on an island")
	for scene in Scenes.starter("templates"):
		grower.templates.assign([scene])
		check(grower.lay_out(1) != null, scene.resource_path)
