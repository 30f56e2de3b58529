extends SceneTree
## generate() against a loop that only writes the same cells, and generate_async against its budget.

signal flushed

const Rig := preload("res://tests/space/rig.gd")
const Stream := preload("res://tests/stream/rig.gd")
const KITS := {"starter": Rig.STARTER, "blocks": Rig.BLOCK}
const SEEDS := 31

var _frame_began := 0
var _frame_times: Array[float] = []


func _initialize() -> void:
	await process_frame
	OS.low_processor_usage_mode_sleep_usec = 0
	var titles := "| kit | mission nodes | cells | loop, ms | generate(), ms | ratio "
	titles += "| with navigation | replacing a level | loop until playable, ms "
	titles += "| until playable, ms | ratio | streamed, ms |"
	print(titles, "\n", "| --- ".repeat(12), "|")
	for kit: String in KITS:
		for nodes: int in [15, 50, 200]:
			var row := "| %s | %d | %d " + "| %.1f ".repeat(9) + "|"
			print(row % ([kit, nodes] + await _compare_with_a_loop(KITS[kit], nodes)))
	await _time_frames()
	await _sweep()
	quit()


func _compare_with_a_loop(kit: String, nodes: int) -> Array:
	var generator := Rig.generator(Rig.scalable(nodes), kit)
	var streamed := Stream.generator(root, Rig.scalable(nodes), kit)
	var builder: SpaceBuilder = generator.get_node("SpaceBuilder")
	root.add_child(generator)
	builder.build_navigation = true
	generator.generate(-1)
	streamed.generate(-1)
	var samples: Array[Array] = []
	for level_seed in SEEDS:
		generator.clear()
		streamed.clear()
		builder.build_navigation = false
		# First, so that no earlier run of this seed has warmed the processor's caches.
		var fresh := await _time(generator.generate.bind(level_seed))
		var again := await _time(generator.generate.bind(level_seed))
		var cells := _record(generator)
		var loop := await _time(_write.bind(cells))
		var count := 0
		for map: GridMap in cells:
			count += cells[map].size()
			map.free()
		generator.clear()
		builder.build_navigation = true
		var navigated := await _time(generator.generate.bind(level_seed))
		var partly := await _time(streamed.generate.bind(level_seed))
		var sample := [count, loop.x, fresh.x, fresh.x / loop.x, navigated.x / loop.x]
		samples.append(sample + [again.x / loop.x, loop.y, fresh.y, fresh.y / loop.y, partly.y])
	generator.free()
	streamed.free()
	return range(samples[0].size()).map(_median_of_column.bind(samples))


## Empty GridMaps like the level's, each with the cells to write into it.
func _record(generator: Node) -> Dictionary:
	var cells := {}
	for map: GridMap in Rig.maps(generator):
		var copy := GridMap.new()
		copy.mesh_library = map.mesh_library
		copy.cell_size = map.cell_size
		copy.collision_layer = map.collision_layer
		root.add_child(copy)
		var places: Array[Vector3i] = map.get_used_cells()
		var record := Cells.new()
		record.places = places
		record.items = places.map(map.get_cell_item)
		record.orientations = places.map(map.get_cell_item_orientation)
		cells[copy] = record
	return cells


func _write(cells: Dictionary) -> void:
	for map: GridMap in cells:
		var record: Cells = cells[map]
		var places := record.places
		var items := record.items
		var orientations := record.orientations
		for index in places.size():
			map.set_cell_item(places[index], items[index], orientations[index])


func _time_frames() -> void:
	print("\n| budget | frames a level | median frame | 99th percentile | longest | of budget |")
	print("| --- | --- | --- | --- | --- | --- |")
	var generator := Rig.generator(Rig.scalable(200))
	generator.get_node("SpaceBuilder").build_navigation = true
	root.add_child(generator)
	generator.generate(-1)
	# Connected before the generator is, so each frame's clock starts before its work.
	process_frame.connect(_begin_frame)
	generator.progress.connect(func(_fraction: float) -> void: _end_frame.call_deferred())
	OS.low_processor_usage_mode_sleep_usec = 1000
	for budget: float in [2.0, 4.0, 8.0]:
		generator.frame_budget_ms = budget
		_frame_times.clear()
		for level_seed in 3:
			_frame_times.append((await _time(generator.generate_async.bind(level_seed))).x)
			await generator.generated
		var times := _frame_times.filter(func(time: float) -> bool: return time > 0.2)
		times.sort()
		var figures := [budget, times.size() / 3.0]
		for share: float in [0.5, 0.99, 1.0]:
			figures.append(times[roundi(share * (times.size() - 1))])
		print(
			"| %d ms | %d | %.1f ms | %.1f ms | %.1f ms | %.2f |" % (figures + [times[-1] / budget])
		)
	process_frame.disconnect(_begin_frame)
	await process_frame
	generator.free()


func _begin_frame() -> void:
	_frame_began = Time.get_ticks_usec()


## Deferred, so it comes after the GridMaps have built the meshes and collision of the new cells.
func _end_frame() -> void:
	_frame_times.append((Time.get_ticks_usec() - _frame_began) / 1000.0)


func _sweep() -> void:
	print("\n| grammar | levels of 1,000 seeds | rooms | generate() | slowest |")
	print("| --- | --- | --- | --- | --- |")
	for grammar: String in Rig.ALL_SHIPPED + ["temple, padded"]:
		var generator := Rig.generator(grammar.get_slice(",", 0))
		if "padded" in grammar:
			var builder: SpaceBuilder = generator.get_node("SpaceBuilder")
			builder.candidates = 1
			builder.filler_share = 8
			builder.cap_chance = 1
		root.add_child(generator)
		generator.generate(-1)
		var samples: Array[Array] = []
		var slowest := 0.0
		for level_seed in 1000:
			var began := Time.get_ticks_usec()
			var level := generator.generate(level_seed)
			var time := (Time.get_ticks_usec() - began) / 1000.0
			slowest = maxf(slowest, time)
			if level:
				samples.append([level.get_rooms().size(), time])
			if level_seed % 20 == 0:
				generator.clear()
				await process_frame
		var medians := range(2).map(_median_of_column.bind(samples))
		print(
			(
				"| %s | %d | %d | %.1f ms | %.1f ms |"
				% ([grammar, samples.size()] + medians + [slowest])
			)
		)
		generator.free()


## The milliseconds until a call returns, and until Godot has built the meshes and collision for it.
func _time(work: Callable) -> Vector2:
	for frame in 2:
		await process_frame
	var began := Time.get_ticks_usec()
	work.call()
	var returned := Time.get_ticks_usec()
	flushed.emit.call_deferred()
	await flushed
	return Vector2(returned - began, Time.get_ticks_usec() - began) / 1000.0


func _median_of_column(column: int, samples: Array[Array]) -> float:
	var values := samples.map(func(sample: Array) -> float: return sample[column])
	values.sort()
	return values[values.size() >> 1]


class Cells:
	var places: Array[Vector3i]
	var items: PackedInt32Array
	var orientations: PackedInt32Array

	func size() -> int:
		return places.size()
