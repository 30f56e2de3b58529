@tool
extends "thing.gd"
## An enemy that flies a figure of eight around its place.

## How far it flies from its place, in pixels.
@export var reach := Vector2(18.0, 6.0)

@onready var _home := position


func _physics_process(_delta: float) -> void:
	var phase := _age * 1.6 + _home.x
	position = _home + reach * Vector2(sin(phase), sin(2.0 * phase))
