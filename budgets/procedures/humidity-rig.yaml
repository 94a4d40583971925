key: humidity-rig
title: Humidity rig, evaluation
description: >-
  The rig is a ventilated reference psychrometer in a humidity chamber. The uncertainty of the humidity
  that it provides is evaluated, and compared with the required uncertainty.
instrument_kind: humidity rig
instructions:
  - Wet the psychrometer's wick with distilled water, and start its fan.
  - At each point let the chamber settle, then read the psychrometer ten times.
  - The repeatability is pooled over the points, so the budgets appear when every point is read or skipped.
roles:
  psychrometer: {label: Reference psychrometer}
items:
  - key: humidity
    title: Relative humidity in the chamber
    points: {label: Chamber setting, unit: "%RH", values: [90, 50, 30]}
    columns:
      H_ref: {label: Psychrometer reading, unit: "%RH", readings: 10}
    model: H = H_ref + d_chamber
    unit: "%RH"
    inputs:
      H_ref:
        column: H_ref
        components:
          # The readings already hold the chamber's fluctuation, so it has no line of its own.
          - {name: repeatability of the rig, from: readings, columns: H_ref, pool_points: true, averaged: 1}
          - {name: psychrometer, from: certificate, role: psychrometer, quantity: humidity, margin: 2, correct: true}
          - {name: stability of the psychrometer, from: history, role: psychrometer, quantity: humidity}
      d_chamber:
        label: Difference across the chamber
        value: 0
        unit: "%RH"
        components:
          - {name: chamber uniformity, kind: arcsine, half_width: 1.0}
    bounds:
      H_ref: {min: 0, max: 100}
    coverage: {k: 2}
    required_U: 2.5
    report:
      - {label: s of one reading, formula: H_ref, statistic: s, decimals: 2}
      - {label: Combined u, formula: combined_u, digits: 3}
      - {label: Humidity, formula: H}
    note: >-
      The humidity is the psychrometer's mean reading with its correction. U holds for one reading,
      anywhere in the chamber's working space.
translations:
  zh-hans:
    Humidity rig, evaluation: 湿度标准装置评定
    The rig is a ventilated reference psychrometer in a humidity chamber. The uncertainty of the humidity that it provides is evaluated, and compared with the required uncertainty.:
      装置由标准通风干湿表和湿度箱组成。评定其所复现湿度的不确定度，并与要求的不确定度比较。
    Wet the psychrometer's wick with distilled water, and start its fan.:
      用蒸馏水润湿干湿表的纱布，启动通风器。
    At each point let the chamber settle, then read the psychrometer ten times.:
      在各校准点待湿度箱稳定后，读取干湿表示值 10 次。
    The repeatability is pooled over the points, so the budgets appear when every point is read or skipped.:
      重复性由各校准点合并计算，所有校准点均已读数或跳过后才显示不确定度概算。
    Reference psychrometer: 标准通风干湿表
    Relative humidity in the chamber: 箱内相对湿度
    Chamber setting: 湿度箱设定值
    Psychrometer reading: 干湿表读数
    Difference across the chamber: 箱内湿度差
    repeatability of the rig: 装置的重复性
    psychrometer: 干湿表
    stability of the psychrometer: 干湿表的稳定性
    chamber uniformity: 湿度箱均匀性
    s of one reading: 单次读数的 s
    Combined u: 合成 u
    Humidity: 湿度
    The humidity is the psychrometer's mean reading with its correction. U holds for one reading, anywhere in the chamber's working space.:
      湿度为干湿表读数的平均值加修正值。U 适用于湿度箱工作区域内任意位置的单次读数。
    humidity rig: 湿度标准装置
    humidity: 湿度
  ru:
    Humidity rig, evaluation: Установка влажности, оценивание
    The rig is a ventilated reference psychrometer in a humidity chamber. The uncertainty of the humidity that it provides is evaluated, and compared with the required uncertainty.:
      Установка состоит из эталонного аспирационного психрометра и камеры влажности. Неопределённость воспроизводимой влажности оценивают и сравнивают с требуемой.
    Wet the psychrometer's wick with distilled water, and start its fan.:
      Смочите фитиль психрометра дистиллированной водой и включите вентилятор.
    At each point let the chamber settle, then read the psychrometer ten times.:
      В каждой точке дождитесь стабилизации камеры и снимите десять отсчётов по психрометру.
    The repeatability is pooled over the points, so the budgets appear when every point is read or skipped.:
      Повторяемость оценивают по всем точкам вместе, поэтому бюджеты появятся, когда каждая точка будет измерена или пропущена.
    Reference psychrometer: Эталонный психрометр
    Relative humidity in the chamber: Относительная влажность в камере
    Chamber setting: Уставка камеры
    Psychrometer reading: Показание психрометра
    Difference across the chamber: Перепад по объёму камеры
    repeatability of the rig: повторяемость установки
    psychrometer: психрометр
    stability of the psychrometer: нестабильность психрометра
    chamber uniformity: неоднородность в камере
    s of one reading: s одного отсчёта
    Combined u: Суммарная u
    Humidity: Влажность
    The humidity is the psychrometer's mean reading with its correction. U holds for one reading, anywhere in the chamber's working space.:
      Влажность — среднее показание психрометра с учётом поправки. U относится к одному отсчёту в любой точке рабочего объёма камеры.
    humidity rig: установка влажности
    humidity: влажность
