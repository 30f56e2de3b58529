extends SceneTree
## Starts the runner in a game.


func _initialize() -> void:
	root.add_child(load("res://tests/harness/runner.gd").new())
