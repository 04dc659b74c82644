import { scaleBand, scaleLinear } from 'd3-scale'
import { useCallback, useState } from 'react'
import { shorten } from '../values/format.ts'

interface Props {
  title: string
  /** A value that is NaN leaves a gap. */
  points: { label: string; value: number }[]
  line: boolean
}

const MARGIN = { top: 20, right: 24, bottom: 36, left: 64 }
const LABEL_WIDTH = 76
const SLANTED = { width: 18, height: 84, letters: 14 }
const compact = new Intl.NumberFormat('en', { notation: 'compact', maximumSignificantDigits: 4 })

export function Plot({ title, points, line }: Props) {
  const [{ width, height }, setSize] = useState({ width: 0, height: 0 })
  const measure = useCallback((element: HTMLDivElement) => {
    const observer = new ResizeObserver(([entry]) => setSize(entry!.contentRect))
    observer.observe(element)
    return () => observer.disconnect()
  }, [])

  const placed = points.map((point, position) => ({ ...point, position }))
  const drawn = placed.filter(({ value }) => Number.isFinite(value))
  const values = drawn.map(({ value }) => value)
  const x = scaleBand(points.keys(), [MARGIN.left, width - MARGIN.right]).padding(0.3)
  // Each bar needs its name, so names that do not fit are slanted. A line can do with some of them.
  const slanted = !line && x.step() < LABEL_WIDTH
  const baseline = height - (slanted ? SLANTED.height : MARGIN.bottom)
  const y = scaleLinear([Math.min(0, ...values), Math.max(0, ...values)], [baseline, MARGIN.top]).nice(5)
  const middle = (position: number) => x(position)! + x.bandwidth() / 2
  const barWidth = Math.min(72, x.bandwidth())
  const every = Math.ceil((slanted ? SLANTED.width : LABEL_WIDTH) / x.step())

  return (
    <div ref={measure} className="chart series-0">
      {width > LABEL_WIDTH && (
        <svg role="img" aria-label={title} width={width} height={height}>
          {y.ticks(5).map((tick) => (
            <g key={tick} transform={`translate(0 ${y(tick)})`}>
              <line x1={MARGIN.left} x2={width - MARGIN.right} />
              <text x={MARGIN.left - 10} dy="0.32em" textAnchor="end">
                {compact.format(tick)}
              </text>
            </g>
          ))}
          {line && (
            <polyline
              points={drawn.map(({ position, value }) => `${middle(position)},${y(value)}`).join(' ')}
              fill="none"
              stroke="currentColor"
              strokeWidth={2}
            />
          )}
          {drawn.map(({ position, label, value }) => (
            <g key={position} fill="currentColor">
              <title>{`${label}: ${value}`}</title>
              {line ? (
                <circle cx={middle(position)} cy={y(value)} r={drawn.length > 60 ? 1.5 : 3.5} />
              ) : (
                <rect
                  x={middle(position) - barWidth / 2}
                  y={Math.min(y(0), y(value))}
                  width={barWidth}
                  height={Math.abs(y(0) - y(value))}
                  rx={2}
                />
              )}
            </g>
          ))}
          {placed
            .filter(({ position }) => position % every === 0)
            .map(({ position, label }) => (
              <text
                key={position}
                transform={`translate(${middle(position)} ${baseline + 16}) rotate(${slanted ? -45 : 0})`}
                textAnchor={slanted ? 'end' : 'middle'}
              >
                {shorten(label, slanted ? SLANTED.letters : Math.floor((x.step() * every) / 6.5))}
              </text>
            ))}
        </svg>
      )}
    </div>
  )
}
