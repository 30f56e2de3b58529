extends SceneTree
## Generates a level with no display. It prints a summary, and writes a map with one panel for each
## storey.
##
##     godot --headless -s res://demo/headless.gd -- map.png [seed]

const CELL := 12
const MARGIN := 2
const COLUMNS := 3
const BACKGROUND := Color(0.07, 0.075, 0.1)
const DOOR_COLORS: Dictionary[String, Color] = {
	"two_way": Color.WHITE,
	"one_way": Color.TOMATO,
	"shortcut": Color.CYAN,
	"secret": Color.MEDIUM_PURPLE,
}
const SPAWN_COLORS: Dictionary[String, Color] = {
	"start": Color.DODGER_BLUE,
	"goal": Color.SPRING_GREEN,
	"key": Color.YELLOW,
	"lock": Color.DARK_ORANGE,
	"enemy": Color.RED,
	"boss": Color.MAGENTA,
	"treasure": Color.GOLDENROD,
	"trap": Color.BLACK,
}


func _initialize() -> void:
	await process_frame
	var arguments := OS.get_cmdline_user_args()
	if arguments.size() > 1 and not arguments[1].is_valid_int():
		printerr("The seed must be a whole number, not '%s'." % arguments[1])
		quit(1)
		return
	var generator := UndercroftGenerator.new()
	generator.generate_on_ready = false
	var grammar := MissionGrammar.new()
	grammar.grammar = preload("../addons/undercroft/grammars/cycles.json")
	generator.add_child(grammar)
	root.add_child(generator)
	var level := generator.generate(arguments[1].to_int() if arguments.size() > 1 else 42)
	var path := arguments[0] if arguments else "user://map.png"
	if level == null:
		quit(1)
		return
	_print_summary(level)
	var error := _map(level).save_png(path)
	if error == OK:
		print("Map: ", ProjectSettings.globalize_path(path))
	else:
		printerr(
			(
				"Cannot write %s: %s. Give a path in a folder that exists."
				% [path, error_string(error)]
			)
		)
	quit(0 if error == OK else 1)


func _print_summary(level: GeneratedLevel) -> void:
	var counts := [level.seed, level.get_rooms().size(), level.get_doors().size(), level.get_hash()]
	print("Seed %d: %d rooms, %d doors, hash %s" % counts)
	var route := PackedStringArray()
	for id in level.get_solution_route():
		if level.get_room(id).node >= 0:
			route.append(level.get_room(id).symbol)
	print("Route: ", " > ".join(route))
	var kinds: Dictionary[String, int] = {}
	for spawn in level.get_spawns():
		kinds[spawn.kind] = kinds.get(spawn.kind, 0) + 1
	var spawns := PackedStringArray()
	for kind in kinds:
		spawns.append("%d %s" % [kinds[kind], kind])
	print("Spawns: ", ", ".join(spawns))


func _map(level: GeneratedLevel) -> Image:
	var minimap := UndercroftMinimap.new()
	minimap.level = level
	var storeys := minimap.get_storeys()
	minimap.free()
	var start := level.world_to_cell(level.get_start_position())
	var bounds := Rect2i(start.x, start.z, 1, 1)
	for room in level.get_rooms():
		for cell in room.get_walkable_cells():
			bounds = bounds.merge(Rect2i(cell.x, cell.z, 1, 1))
	bounds = bounds.grow(MARGIN)
	var size := bounds.size * CELL
	var panels := Vector2i(mini(storeys.size(), COLUMNS), ceili(storeys.size() / float(COLUMNS)))
	var image := Image.create_empty(size.x * panels.x, size.y * panels.y, false, Image.FORMAT_RGB8)
	image.fill(BACKGROUND)
	for index in storeys.size():
		@warning_ignore("integer_division")
		var corner := Vector2i(index % COLUMNS, index / COLUMNS) * size - bounds.position * CELL
		_draw_storey(image, level, corner, storeys[index])
	return image


func _draw_storey(image: Image, level: GeneratedLevel, corner: Vector2i, storey: int) -> void:
	var square := func(cell: Vector3i) -> Rect2i:
		return Rect2i(corner + Vector2i(cell.x, cell.z) * CELL, Vector2i.ONE * CELL)
	var here: Array[int] = []
	for room in level.get_rooms():
		for cell in room.get_walkable_cells():
			image.fill_rect(square.call(cell), BACKGROUND.lightened(0.06))
			if cell.y == storey and room.id not in here:
				here.append(room.id)
	for id in here:
		var room := level.get_room(id)
		var hue := fposmod(room.symbol.hash() * 0.618, 1.0)
		var color := Color.from_hsv(hue, 0.3, 0.6) if room.node >= 0 else Color(0.36, 0.37, 0.42)
		for cell in room.get_walkable_cells():
			image.fill_rect(square.call(cell).grow(1), BACKGROUND)
		for cell in room.get_walkable_cells():
			image.fill_rect(square.call(cell), color.lightened(0.1 * (cell.y - storey)))
	for door in level.get_doors():
		if door.cells[0].y == storey:
			var both: Rect2i = square.call(door.cells[0]).grow(1)
			var line := both.intersection(square.call(door.cells[1]).grow(1))
			image.fill_rect(line.grow(int(door.kind != "two_way")), DOOR_COLORS[door.kind])
	for spawn in level.get_spawns():
		if spawn.room in here:
			image.fill_rect(
				square.call(spawn.cell).grow(-3), SPAWN_COLORS.get(spawn.kind, Color.WHITE)
			)
