extends CanvasLayer
## Shows health, loot, messages and the boss's health. Between levels, a curtain covers the game.

const Player := preload("actors/player.gd")
const Enemy := preload("actors/enemy.gd")

@export var player: Player

## The enemy whose health is shown.
var boss: Enemy

var _fade: Tween

@onready var minimap: UndercroftMinimap = $Minimap
@onready var title: Label = $Title
@onready var _health: ProgressBar = $Health
@onready var _boss_health: ProgressBar = $BossHealth
@onready var _loot: Label = $Loot
@onready var _message: Label = $Message
@onready var _wound: ColorRect = $Wound
@onready var _curtain: ColorRect = $Curtain
@onready var _curtain_text: Label = $Curtain/Text
@onready var _progress: ProgressBar = $Curtain/Progress


func _ready() -> void:
	_health.max_value = Player.MAX_HEALTH
	player.told.connect(say)
	player.hurt.connect(func() -> void: _wound.color.a = 0.35)


func _process(delta: float) -> void:
	_wound.color.a = move_toward(_wound.color.a, 0.0, delta)
	_health.value = player.health
	var loot := PackedStringArray(["%d gold" % player.gold])
	for item: String in player.keys.values():
		loot.append(item.capitalize())
	_loot.text = "  ·  ".join(loot)
	_boss_health.visible = is_instance_valid(boss)
	if _boss_health.visible:
		_boss_health.max_value = boss.max_health
		_boss_health.value = boss.health


func say(text: String) -> void:
	_message.text = text
	_message.modulate.a = 1.0
	if _fade:
		_fade.kill()
	_fade = create_tween()
	_fade.tween_property(_message, "modulate:a", 0.0, 0.6).set_delay(2.5)


## Covers the game with `text`, or uncovers it if that is empty.
func show_curtain(text: String) -> void:
	_curtain.visible = not text.is_empty()
	_curtain_text.text = text
	_progress.hide()


func show_progress(fraction: float) -> void:
	_progress.show()
	_progress.value = fraction
