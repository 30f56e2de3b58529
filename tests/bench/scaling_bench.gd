extends SceneTree
## What ten times the mission nodes cost, in one blocking call and over many frames.

signal flushed

const Rig := preload("res://tests/space/rig.gd")
const KITS := {"starter": Rig.STARTER, "blocks": Rig.BLOCK}
const SEEDS := 5


func _initialize() -> void:
	await process_frame
	OS.low_processor_usage_mode_sleep_usec = 0
	print(
		"| kit | mission | 200 nodes, ms | 2,000 nodes, ms | ratio | async, ms | ratio | frames | ratio |"
	)
	print("| --- ".repeat(9), "|")
	for kit: String in KITS:
		for shape: String in ["chain", "cycles"]:
			var small := await _medians(KITS[kit], shape, 200)
			var large := await _medians(KITS[kit], shape, 2000)
			var figures := [kit, shape, small.x, large.x, large.x / small.x]
			figures += [large.y, large.y / small.y, large.z, large.z / small.z]
			print("| %s | %s | %.0f | %.0f | %.1f | %.0f | %.1f | %d | %.1f |" % figures)
	quit()


## The milliseconds until the level can be played, blocking and async, and the frames of building.
func _medians(kit: String, shape: String, nodes: int) -> Vector3:
	var grammar := Rig.scalable(nodes)
	if shape == "cycles":
		grammar.rules[3].right = "1:normal => 3:normal => 4:normal => 2:?, 1 => 5:normal => 6:normal => 4"
	var generator := Rig.generator(grammar, kit)
	root.add_child(generator)
	generator.get_node("SpaceBuilder").validate()
	var frames := [0]
	generator.progress.connect(func(share: float): frames[0] += int(share > 0))
	var samples := [[], [], []]
	for level_seed in SEEDS:
		for is_async in 2:
			generator.clear()
			await process_frame
			await process_frame
			frames[0] = 0
			var began := Time.get_ticks_usec()
			generator.call("generate_async" if is_async else "generate", level_seed)
			while generator.is_generating():
				# A frame that only waits must leave the cores to the search.
				OS.delay_usec(0 if frames[0] else 500)
				await process_frame
			flushed.emit.call_deferred()
			await flushed
			samples[is_async].append((Time.get_ticks_usec() - began) / 1000.0)
		samples[2].append(frames[0])
	generator.free()
	for column: Array in samples:
		column.sort()
	return Vector3(samples[0][SEEDS >> 1], samples[1][SEEDS >> 1], samples[2][SEEDS >> 1])
