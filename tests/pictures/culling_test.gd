extends "res://tests/test_case.gd"
## Culling changes no picture, and saves draw calls.

const Lines := preload("../art/kits/lines.gd")
const Mission := preload("../judge/mission.gd")
const Rig := preload("../space/rig.gd")
const Stream := preload("../stream/rig.gd")
const SIZE := Vector2i(240, 135)
## A pixel differs if a channel does by more than this, of 255.
const TOLERANCE := 8


func test_the_starter_kit():
	await _compare(Stream.generator(self, Rig.scalable(200)), 100, 0.6)


func test_rooms_of_scenes_and_csg_with_no_roof():
	keep(DirectionalLight3D.new()).rotation = Vector3(-0.7, 0.5, 0)
	await _compare(Stream.generator(self, "isaac", Rig.scene_kit()), 10, 1.0)


func test_the_shadows_of_hidden_rooms_in_a_high_sun():
	var sun: DirectionalLight3D = keep(DirectionalLight3D.new())
	sun.rotation = Vector3(-1.1, 0.5, 0)
	sun.shadow_enabled = true
	sun.directional_shadow_mode = DirectionalLight3D.SHADOW_ORTHOGONAL
	RenderingServer.directional_shadow_atlas_set_size(512, true)
	var kit := Lines.new(true)
	await _compare(Stream.generator(self, Mission.grammar(kit.mission()), kit.scenes()), 15, 0.99)


func test_tall_multimeshes_and_lights_that_godot_does_not_show():
	var kit := Lines.new(true)
	var scenes := kit.scenes().map(func(it): return Rig.pack(_with_oddities(it.instantiate())))
	await _compare(Stream.generator(self, Mission.grammar(kit.mission()), scenes), 15, 1.0)


func test_rooms_that_share_their_walls():
	var kit := Lines.new(true)
	keep(DirectionalLight3D.new()).rotation = Vector3(-0.7, 0.5, 0)
	await _compare(Stream.generator(self, Mission.grammar(kit.mission()), kit.scenes()), 25, 0.95)


func _with_oddities(room: RoomVolume) -> RoomVolume:
	var hidden := Node3D.new()
	hidden.hide()
	room.add_child(hidden)
	for parent in [room, hidden]:
		var light := OmniLight3D.new()
		light.omni_range = 100
		light.editor_only = parent == room
		light.top_level = parent == hidden
		light.position.y = 2
		parent.add_child(light)
	if "key" in room.symbols:
		var mast := MultiMeshInstance3D.new()
		mast.multimesh = MultiMesh.new()
		mast.multimesh.transform_format = MultiMesh.TRANSFORM_3D
		mast.multimesh.mesh = BoxMesh.new()
		mast.multimesh.instance_count = 1
		mast.multimesh.set_instance_transform(0, Transform3D().scaled(Vector3(1, 80, 1)))
		room.add_child(mast)
	return room


## With culling, the pictures must take at most `share` of the draw calls.
func _compare(generator: UndercroftGenerator, places: int, share: float) -> void:
	get_window().size = SIZE
	get_window().content_scale_mode = Window.CONTENT_SCALE_MODE_DISABLED
	var level := generator.generate(1)
	var camera: Camera3D = keep(Camera3D.new())
	camera.environment = Environment.new()
	camera.environment.background_mode = Environment.BG_COLOR
	camera.environment.background_color = Color.MAGENTA
	camera.environment.ambient_light_source = Environment.AMBIENT_SOURCE_COLOR
	camera.environment.ambient_light_color = Color(0.3, 0.3, 0.3)
	generator.player = camera
	generator.frame_budget_ms = 1000
	var random := RandomNumberGenerator.new()
	random.seed = 7
	var calls := [0, 0]
	for place in places:
		Stream.place_camera(camera, level, random)
		var pictures := await _draw(generator, calls)
		if _differences(pictures[0], pictures[1]) == 1:
			# Where two surfaces of one room meet, a sample may have the same depth on both. The order
			# of drawing then decides, and any hidden room changes that order. Such a tie ends if the
			# camera moves by a millimetre, and something that is missing stays missing.
			camera.position += Vector3.ONE * 0.001
			pictures = await _draw(generator, calls)
		var count := _differences(pictures[0], pictures[1])
		if not check_eq(count, 0, "pixels that differ from %s" % camera.global_transform):
			pictures[0].save_png("user://%d-culled.png" % place)
			pictures[1].save_png("user://%d-whole.png" % place)
	RenderingServer.render_loop_enabled = true
	check(calls[1] <= share * calls[0], "%d draw calls of %d" % [calls[1], calls[0]])


## The pictures with and without culling. Their draw calls are added to `calls`.
func _draw(generator: UndercroftGenerator, calls: Array) -> Array:
	var pictures := []
	for culls in [true, false]:
		generator.get_node("RoomStreamer").cull = culls
		RenderingServer.render_loop_enabled = false
		await Stream.settle(generator, 2)
		RenderingServer.force_draw()
		pictures.append(get_viewport().get_texture().get_image())
		calls[int(culls)] += RenderingServer.get_rendering_info(
			RenderingServer.RENDERING_INFO_TOTAL_DRAW_CALLS_IN_FRAME
		)
	return pictures


func _differences(one: Image, other: Image) -> int:
	var first := one.get_data()
	var second := other.get_data()
	var count := 0
	for index in first.size() if first != second else 0:
		count += int(absi(first[index] - second[index]) > TOLERANCE)
	return count
