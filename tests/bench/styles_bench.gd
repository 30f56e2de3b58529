extends SceneTree
## generate() with the starter style against the starter kit.
## `UNDERCROFT_LEVELS` sets how many seeds are checked for their guarantee.

const Made := preload("res://tests/made/rig.gd")
const Rig := preload("res://tests/space/rig.gd")
const STYLE := "res://addons/undercroft/starter/style.tres"
const TIMED_SEEDS := 21


func _initialize() -> void:
	await process_frame
	var count := int(OS.get_environment("UNDERCROFT_LEVELS"))
	count = maxi(count, TIMED_SEEDS) if count else 1000
	var titles := "| grammar | guaranteed | corridors for each mission room | starter kit, ms "
	titles += "| style, ms | ratio |"
	print(titles, "\n", "| --- ".repeat(6), "|")
	for grammar: String in Rig.ALL_SHIPPED:
		print("| %s | %d of %d | %.2f | %.1f | %.1f | %.1f |" % _row(grammar, count))
	quit()


func _row(grammar: String, count: int) -> Array:
	var both := [Rig.generator(grammar), Made.generator(grammar, load(STYLE))]
	var times := [[], []]
	for generator: UndercroftGenerator in both:
		root.add_child(generator)
		generator.generate(-1)
	var guaranteed := 0
	var rooms := {true: 0.0, false: 0.0}
	for level_seed in count:
		for index in range(0 if level_seed < TIMED_SEEDS else 1, 2):
			both[index].clear()
			var began := Time.get_ticks_usec()
			both[index].generate(level_seed)
			times[index].append((Time.get_ticks_usec() - began) / 1000.0)
		var level: GeneratedLevel = both[1].level
		guaranteed += int(level != null and level.is_guaranteed)
		for room: GeneratedRoom in level.get_rooms() if level else []:
			rooms[room.node >= 0] += 1
	for generator: Node in both:
		generator.free()
	var medians := times.map(_median)
	var corridors: float = rooms[false] / rooms[true]
	return [grammar, guaranteed, count, corridors] + medians + [medians[1] / medians[0]]


func _median(times: Array) -> float:
	var timed := times.slice(0, TIMED_SEEDS)
	timed.sort()
	return timed[TIMED_SEEDS >> 1]
