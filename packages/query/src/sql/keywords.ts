const words = (text: string) => text.trim().split(/\s+/)

/** These cannot begin an expression. */
export const RESERVED = new Set(words('and as distinct else from having in join on or select then union when where'))

/** These cannot be an alias that has no AS before it. */
export const CLAUSE_WORDS = new Set([
  ...RESERVED,
  ...words(`anti any array asc asof between by cross desc end except final format full group ilike inner intersect is
    left like limit match natural not offset order outer prewhere qualify right semi set settings using values window with`),
])

export const SQL_KEYWORDS: readonly string[] =
  words(`ALL AND ARRAY AS ASC BETWEEN BY CASE CAST CROSS CURRENT DELETE DESC
  DISTINCT ELSE END EXCEPT EXISTS FALSE FILTER FINAL FIRST FOLLOWING FROM FULL GROUP HAVING ILIKE IN INNER INSERT
  INTERSECT INTERVAL INTO IS JOIN LAST LEFT LIKE LIMIT MATCH NOT NULL NULLS OFFSET ON OR ORDER OUTER OVER PARTITION
  PRECEDING QUALIFY RANGE RECURSIVE RIGHT ROW ROWS SELECT SET THEN TRUE UNBOUNDED UNION UPDATE USING VALUES WHEN WHERE WINDOW WITH`)
