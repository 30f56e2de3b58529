extends SceneTree
## How the side-view generators' cost grows with the level, on the starter content.

const SEEDS := 5
## They give about 10, 100 and 1,000 rooms.
const ITERATIONS := [2, 9, 30]
const SIZES := [Vector2i(160, 22), Vector2i(1600, 22), Vector2i(16000, 22)]


func _initialize() -> void:
	await process_frame
	var rooms := func(level): return level.get_pieces().size()
	await _table("PlatformGrower", "iterations", ITERATIONS, "rooms", rooms)
	await _table(
		"ChunkExtender", "size", SIZES, "tiles", func(level): return level.bounds.get_area()
	)
	quit()


func _table(type: String, setting: String, values: Array, unit: String, amount: Callable) -> void:
	print("\n### %s\n" % type)
	var heading := "| %s | %s | lay_out, ms | for ten times | generate, ms | for ten times |"
	print(heading % [setting, unit])
	print("| --- | --- | --- | --- | --- | --- |")
	var generator: Node2D = ClassDB.instantiate(type)
	generator.generate_on_ready = false
	root.add_child(generator)
	generator.validate()
	var last := {}
	for value in values:
		generator.set(setting, value)
		var row := {"amount": 0.0, "lay_out": 0.0, "generate": 0.0}
		for seed in SEEDS:
			row.amount += amount.call(generator.lay_out(seed)) / float(SEEDS)
			for method in ["lay_out", "generate"]:
				var before := Time.get_ticks_usec()
				generator.call(method, seed)
				row[method] += (Time.get_ticks_usec() - before) / 1000.0 / SEEDS
			generator.clear()
			await process_frame
		var cells := [str(value), "%d" % row.amount]
		for method in ["lay_out", "generate"]:
			cells.append("%.1f" % row[method])
			if last.is_empty():
				cells.append("")
			else:
				var growth: float = row.amount / last.amount
				cells.append("%.1f" % (10.0 * row[method] / last[method] / growth))
		print("| %s |" % " | ".join(cells))
		last = row
	generator.free()
