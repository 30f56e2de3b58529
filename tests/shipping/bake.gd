@tool
extends Node
## An autoload for an empty project with only the zip. In the editor, with no plugin enabled, it
## presses Generate and Bake on each generator, and saves each baked level as a scene of its own.

const Contents := preload("contents.gd")


func _ready() -> void:
	if not "--bake" in OS.get_cmdline_user_args():
		return
	await _frames(10)
	for type in ["UndercroftGenerator", "PlatformGrower", "ChunkExtender"]:
		var packed := PackedScene.new()
		var root := Node.new()
		root.name = "Scene"
		packed.pack(root)
		root.free()
		ResourceSaver.save(packed, "res://%s.tscn" % type)
		EditorInterface.open_scene_from_path("res://%s.tscn" % type)
		await _frames(3)
		await _bake(type, EditorInterface.get_edited_scene_root())
	get_tree().quit()


func _bake(type: String, root: Node) -> void:
	var generator: Node = ClassDB.instantiate(type)
	root.add_child(generator)
	generator.owner = root
	EditorInterface.edit_node(generator)
	await _press("Generate")
	print("contents of %s: %s" % [type, Contents.of(generator)])
	await _press("Bake")
	EditorInterface.edit_node(root)
	await _frames(3)
	root.remove_child(generator)
	EditorInterface.save_scene_as(root.scene_file_path, false)
	root.add_child(generator)


func _press(text: String) -> void:
	await _frames(3)
	var buttons := EditorInterface.get_inspector().find_children("*", "Button", true, false)
	buttons.filter(func(button): return button.text == text)[0].pressed.emit()
	# A button does its work at the end of the frame.
	await _frames(1)


func _frames(count: int) -> void:
	for frame in count:
		await get_tree().process_frame
