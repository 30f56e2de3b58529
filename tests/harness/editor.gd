@tool
extends Node
## Starts the runner in the editor, which opens this script's scene.


func _ready() -> void:
	var root := get_tree().root
	if "--run-tests" in OS.get_cmdline_user_args() and not root.has_meta(&"testing"):
		root.set_meta(&"testing", true)
		while EditorInterface.get_resource_filesystem().is_scanning():
			await root.get_tree().process_frame
		# Outside this scene, because the tests open others.
		root.add_child.call_deferred(load("res://tests/harness/runner.gd").new())
