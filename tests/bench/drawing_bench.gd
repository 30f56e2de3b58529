extends SceneTree
## Draw calls from inside rooms, with and without a RoomStreamer. It needs a window.

const Rig := preload("res://tests/space/rig.gd")
const Stream := preload("res://tests/stream/rig.gd")
const VIEWS := 41


func _initialize() -> void:
	await process_frame
	root.size = Vector2i(160, 90)
	root.content_scale_mode = Window.CONTENT_SCALE_MODE_DISABLED
	RenderingServer.render_loop_enabled = false
	print("| mission nodes | whole | streamed | streamed and culled | most | ratio |")
	print("| --- ".repeat(6), "|")
	var first := 0.0
	for nodes: int in [15, 200, 2000]:
		var whole := "%d" % (await _calls(nodes, false, false))[VIEWS >> 1] if nodes < 2000 else ""
		var streamed := await _calls(nodes, true, false)
		var culled := await _calls(nodes, true, true)
		first = first if first else culled[VIEWS >> 1]
		var figures := [
			streamed[VIEWS >> 1], culled[VIEWS >> 1], culled[-1], culled[VIEWS >> 1] / first
		]
		print("| %d | %s | %d | %d | %d | %.2f |" % ([nodes, whole] + figures))
	quit()


## The draw calls of each view, in order.
func _calls(nodes: int, streams: bool, culls: bool) -> Array:
	var generator := Stream.generator(root, Rig.scalable(nodes))
	generator.frame_budget_ms = 1000
	generator.get_node("RoomStreamer").cull = culls
	if not streams:
		generator.get_node("RoomStreamer").free()
	var camera := Camera3D.new()
	generator.add_child(camera)
	generator.player = camera
	var level := generator.generate(1)
	var random := RandomNumberGenerator.new()
	random.seed = 1
	var calls := []
	for view in VIEWS:
		Stream.place_camera(camera, level, random)
		await process_frame
		if streams:
			await Stream.settle(generator, 2)
		RenderingServer.force_draw()
		calls.append(
			RenderingServer.get_rendering_info(
				RenderingServer.RENDERING_INFO_TOTAL_DRAW_CALLS_IN_FRAME
			)
		)
	generator.free()
	calls.sort()
	return calls
