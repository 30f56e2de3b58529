extends SceneTree
## Saves a picture of a scene. Arguments: the scene, the PNG file, and the frames to wait (10).


func _initialize() -> void:
	var arguments := OS.get_cmdline_user_args()
	if arguments.size() < 2 or change_scene_to_file(arguments[0]) != OK:
		push_error("Give a scene and a PNG file after --")
		quit(1)
		return
	for frame in int(arguments[2]) if arguments.size() > 2 else 10:
		await process_frame
	await RenderingServer.frame_post_draw
	quit(root.get_texture().get_image().save_png(arguments[1]))
