extends StaticBody3D
## Bars that close a doorway until they are opened.

var is_open := false

@onready var _look: Node3D = $Look


func open() -> void:
	is_open = true
	collision_layer = 0
	var tween := create_tween()
	tween.tween_property(_look, "position:y", 3.0, 0.6)
	tween.tween_callback(queue_free)
